package datasets

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var matrix = []byte("%%MatrixMarket\n% a comment\n3 3 4\n1 1\n2 1\n2 2\n3 3\n")

// smallCatalog installs a catalog of a text, two prefixes of it and a matrix, with an empty cache.
func smallCatalog(t *testing.T) {
	t.Setenv("GOMPBENCH_CACHE", t.TempDir())
	old := catalog
	t.Cleanup(func() { catalog = old })
	one := []string{"member"}
	catalog = []Source{
		{Name: "text", Credit: "writers", members: one, unpacked: 50_000, memberSum: sum(content), inPaper: true},
		{
			Name: "more", Credit: "writers", members: one, prefixOf: "text",
			unpacked: 5000, memberSum: sum(content[:5000]),
		},
		{
			Name: "start", Credit: "writers", members: one, prefixOf: "text",
			unpacked: 500, memberSum: sum(content[:500]),
		},
		{Name: "graph", Credit: "actors", members: one, unpacked: 99, sizeLine: "3 3 4", inPaper: true},
	}
}

func changed(data []byte, at int) []byte {
	data = bytes.Clone(data)
	data[at]++
	return data
}

func TestPrefixesAreKnownByTheirBytes(t *testing.T) {
	for name, c := range map[string]struct {
		cached      string
		entry, file []byte
		limit       int64
		of          string
		whole       int
	}{
		"the start":                   {file: content[:500], of: "text", whole: 50_000},
		"a prefix of the start":       {file: content[:500], limit: 9, of: "text", whole: 50_000},
		"the start in a longer file":  {file: content[:700], limit: 400, of: "text", whole: 50_000},
		"a prefix of the next":        {file: content[:5000], limit: 900, of: "text", whole: 50_000},
		"a prefix of the whole":       {file: content, limit: 9000, of: "text", whole: 50_000},
		"the whole":                   {file: content, of: "text"},
		"a start without proof":       {file: content[:700]},
		"a start of a cached set":     {"more", content[:5000], content[:700], 0, "text", 50_000},
		"a start of a damaged set":    {"more", changed(content[:5000], 4000), content[:700], 0, "", 0},
		"the start, then other bytes": {"more", content[:5000], changed(content[:700], 699), 0, "", 0},
		"the matrix":                  {file: matrix, of: "graph"},
		"a prefix of the matrix":      {file: matrix, limit: 20, of: "graph", whole: len(matrix)},
		"a matrix cut short":          {file: matrix[:len(matrix)-4]},
		"a start of a cached matrix":  {"graph", matrix, matrix[:40], 0, "graph", len(matrix)},
		"another matrix":              {"graph.sha256", []byte(sum(matrix)), changed(matrix, 40), 0, "", 0},
	} {
		t.Run(name, func(t *testing.T) {
			smallCatalog(t)
			if c.cached != "" {
				write(t, filepath.Join(CacheDir(), c.cached), c.entry)
			}
			d, err := Open(write(t, filepath.Join(t.TempDir(), "text"), c.file), c.limit, "")
			if err != nil {
				t.Fatal(err)
			}
			err = d.Materialize("")
			known := c.of != ""
			wantPaper, credited := known && c.whole == 0, d.Credit != ""
			if err != nil || d.Of != c.of || d.Whole != int64(c.whole) || d.Paper != wantPaper || credited != known {
				t.Errorf("%+v, %v", d, err)
			}
		})
	}
}

func TestEachCachedSetGivesTheSamePrefix(t *testing.T) {
	smallCatalog(t)
	for _, s := range catalog[:3] {
		write(t, s.Path(), content[:s.unpacked])
		d, err := s.Open(300)
		if err != nil || d.Materialize("") != nil {
			t.Fatalf("%s: %+v, %v", s.Name, d, err)
		}
		if d.Of != "text" || d.Whole != 50_000 || d.Credit != "writers" || d.SHA256 != sum(content[:300]) {
			t.Errorf("%+v, %v", d, err)
		}
		write(t, s.Path(), changed(content[:s.unpacked], 499))
		if _, err := s.Open(300); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s is damaged after the prefix: %v", s.Name, err)
		}
	}
}

func TestADamagedEntryIsFetchedAgain(t *testing.T) {
	for _, members := range [][]string{{"set"}, {"a", "b"}} {
		archive := zipOf(content, members...)
		s := source(t, serve(archive))
		s.members, s.unpacked = members, int64(len(members)*len(content))
		s.memberSum, s.archiveSum = "", sum(archive)
		if err := s.Fetch(t.Context(), io.Discard); err != nil {
			t.Fatal(err)
		}
		file := s.Path()
		if slices.Contains(members, "b") {
			file = filepath.Join(file, "b")
		}
		write(t, file, changed(content, 40_000))
		var log bytes.Buffer
		err := s.Fetch(t.Context(), &log)
		repaired, _ := os.ReadFile(file)
		if err != nil || !bytes.Equal(repaired, content) || !strings.Contains(log.String(), s.Path()+" is damaged") {
			t.Errorf("%v: %v, %q", members, err, &log)
		}
		// A cache without the kept checksum stays in use.
		if err := errors.Join(os.Remove(s.sumPath()), s.check()); err != nil {
			t.Errorf("%v: %v", members, err)
		}
	}
}
