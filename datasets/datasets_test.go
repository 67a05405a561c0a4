package datasets

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

var content = samples.Random(50_000, 1)

func sum(b []byte) string { return fmt.Sprintf("%x", sha256.Sum256(b)) }

func zipOf(data []byte, names ...string) []byte {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, name := range names {
		f, _ := w.Create(name)
		_, _ = f.Write(data)
	}
	_ = w.Close()
	return b.Bytes()
}

// source returns a dataset whose mirrors are the handlers, and gives it an empty cache.
func source(t *testing.T, mirrors ...http.HandlerFunc) Source {
	t.Setenv("GOMPBENCH_CACHE", t.TempDir())
	retryPause, stallTimeout = 0, time.Minute
	s := Source{
		Name: "set", members: []string{"set"}, memberSum: sum(content), unpacked: int64(len(content)), packed: 200_000,
	}
	for _, handler := range mirrors {
		server := httptest.NewServer(handler)
		t.Cleanup(server.Close)
		s.URLs = append(s.URLs, server.URL)
	}
	return s
}

func serve(archive []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(archive))
	}
}

// cutOff ends the connection after some bytes of the body.
type cutOff struct {
	http.ResponseWriter
	left int
	then func()
}

func (c *cutOff) Write(p []byte) (int, error) {
	n, _ := c.ResponseWriter.Write(p[:min(len(p), c.left)])
	c.left -= n
	if c.left == 0 {
		c.ResponseWriter.(http.Flusher).Flush()
		c.then()
		panic(http.ErrAbortHandler)
	}
	return n, nil
}

func wantCache(t *testing.T, names string) {
	t.Helper()
	var got []string
	entries, _ := os.ReadDir(CacheDir())
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if strings.Join(got, " ") != names {
		t.Errorf("the cache holds %q, want %q", got, names)
	}
	if data, err := os.ReadFile(filepath.Join(CacheDir(), "set")); err == nil && !bytes.Equal(data, content) {
		t.Error("the cache holds wrong bytes")
	}
}

func TestFetchResumesCutAndStalledConnections(t *testing.T) {
	var requests atomic.Int64
	s := source(t, func(w http.ResponseWriter, r *http.Request) {
		stall := requests.Add(1) == 2
		serve(zipOf(content, "set"))(&cutOff{w, 7000, func() {
			if stall {
				<-r.Context().Done()
			}
		}}, r)
	})
	stallTimeout = 2 * time.Second
	err := errors.Join(s.Fetch(t.Context(), io.Discard), s.Fetch(t.Context(), io.Discard))
	if err != nil || requests.Load() != 8 {
		t.Errorf("%d requests, %v", requests.Load(), err)
	}
	wantCache(t, "set")
}

func TestFetchFallsBackOnMirrors(t *testing.T) {
	good := zipOf(content, "../../escape", "set")
	wrong := bytes.Clone(content)
	wrong[9]++
	status := func(code int) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
	}
	bad := map[string]http.HandlerFunc{
		"403 Forbidden":     status(http.StatusForbidden),
		"503":               status(http.StatusServiceUnavailable),
		"the SHA-256 is":    serve(zipOf(wrong, "set")),
		"not a valid zip":   serve([]byte("<html>Log in</html>")),
		"it lacks set":      serve(zipOf(content, "other")),
		"unpacks to more":   serve(zipOf(make([]byte, 9<<20), "set")),
		"it sends more":     serve(make([]byte, 300_000)),
		"not the published": serve(nil),
	}
	for want, mirror := range bad {
		s := source(t, mirror)
		err := s.Fetch(t.Context(), io.Discard)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "--archive") {
			t.Errorf("got %v, want %q", err, want)
		}
		wantCache(t, "")
		redirect := func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path != "/moved" {
				http.Redirect(w, r, "/moved", http.StatusFound)
				return
			}
			serve(good)(w, r)
		}
		if err := source(t, mirror, redirect).Fetch(t.Context(), io.Discard); err != nil {
			t.Errorf("after %q: %v", want, err)
		}
		wantCache(t, "set")
	}
}

func TestFetchResumesAnEarlierPart(t *testing.T) {
	archive := zipOf(content, "set")
	noRanges := func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(archive) }
	for _, part := range [][]byte{archive[:999], archive, make([]byte, 999), make([]byte, 99_000)} {
		for _, mirror := range []http.HandlerFunc{serve(archive), noRanges} {
			s := source(t, mirror)
			write(t, s.Path()+".part", part)
			if err := s.Fetch(t.Context(), io.Discard); err != nil {
				t.Errorf("from %d bytes: %v", len(part), err)
			}
			wantCache(t, "set")
		}
	}
}

func TestAReplyFromTheStartKeepsAnEarlierPart(t *testing.T) {
	archive := zipOf(content, "set")
	const have = 20_000
	for name, mirror := range map[string]http.HandlerFunc{
		"a short page":   func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Try later</html>") },
		"a long page":    func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.Repeat("<p>", have)) },
		"an empty reply": func(http.ResponseWriter, *http.Request) {},
		"too many bytes": func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(bytes.Repeat(archive, 9)) },
		"a cut archive": func(w http.ResponseWriter, _ *http.Request) {
			_, _ = (&cutOff{w, 7000, func() {}}).Write(archive)
		},
	} {
		s := source(t, mirror, func(w http.ResponseWriter, r *http.Request) {
			if got := r.Header.Get("Range"); got != fmt.Sprintf("bytes=%d-", have) {
				t.Errorf("after %s, the next mirror is asked for the range %q", name, got)
			}
			serve(archive)(w, r)
		})
		write(t, s.Path()+".part", archive[:have])
		if err := s.Fetch(t.Context(), io.Discard); err != nil {
			t.Errorf("after %s: %v", name, err)
		}
		wantCache(t, "set")
	}
}

func TestImportByHand(t *testing.T) {
	var tarball bytes.Buffer
	zipped := gzip.NewWriter(&tarball)
	w := tar.NewWriter(zipped)
	for _, name := range []string{"set/notes.txt", "set/a", "set/b"} {
		_ = w.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))})
		_, _ = w.Write(content)
	}
	path := filepath.Join(t.TempDir(), "download")
	if err := errors.Join(w.Close(), zipped.Close(), os.WriteFile(path, tarball.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	s := source(t)
	s.members, s.unpacked, s.memberSum, s.archiveSum = []string{"set/a", "set/b"}, 100_000, "", sum(nil)
	if err := s.Import(path); !errors.Is(err, errWrongBytes) || s.Cached() {
		t.Errorf("with the wrong checksum: %v", err)
	}
	s.archiveSum = sum(tarball.Bytes())
	if err := s.Import(path); err != nil {
		t.Fatal(err)
	}
	defer func(old []Source) { catalog = old }(catalog)
	catalog = []Source{s}
	all, _, err := Collect([]string{"set"}, 0, "")
	if err != nil || len(all) != 2 || all[1].Name != "set/b" || all[1].Size != 50_000 {
		t.Errorf("%v, %v", all, err)
	}
}

func TestThePapersDataIsKnownByItsBytes(t *testing.T) {
	s := source(t)
	s.inPaper, s.Credit = true, "someone"
	defer func(old []Source) { catalog = old }(catalog)
	catalog = []Source{s}
	open := func(path string, data []byte, limit int64) (*Data, error) {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		d, _ := Open(path, limit, "")
		return d, d.Materialize("")
	}
	renamed := filepath.Join(t.TempDir(), "renamed")
	if d, err := open(renamed, content, 0); err != nil || !d.Paper || d.Credit != "someone" {
		t.Errorf("%+v, %v", d, err)
	}
	d, err := open(renamed, content, 10)
	if err != nil || d.Paper || d.SHA256 != sum(content[:10]) || d.Whole != 50_000 {
		t.Errorf("a prefix: %+v, %v", d, err)
	}
	if _, err := open(s.Path(), content[1:], 0); err == nil || !strings.Contains(err.Error(), "is damaged") {
		t.Errorf("a damaged cache: %v", err)
	}
}
