//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/synth"
)

func TestMain(m *testing.M) {
	samples.ServeAs("gompresso", main)
	os.Exit(m.Run())
}

// shell runs a script in a folder that holds the files a and b, and returns what it printed.
func shell(t *testing.T, script string) string {
	t.Helper()
	dir := t.TempDir()
	for name, data := range map[string][]byte{"a": synth.Wiki(300<<10, 1), "b": synth.Matrix(5000, 1)} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o640); err != nil {
			t.Fatal(err)
		}
	}
	return samples.Shell(t, "gompresso", dir, script)
}

func TestHabits(t *testing.T) {
	for name, c := range map[string]struct{ script, prints string }{
		"pipes":          {`gompresso -1 <a | gompresso -d | cmp - a`, ""},
		"joined streams": {`gompresso -c a b >ab; cat a b >want; gompresso -dcT2 ab | cmp - want`, ""},
		"several files":  {`fails gompresso a gone b; files a a.gpz b b.gpz; gompresso -t a.gpz b.gpz`, "open gone: no such file"},
		"levels":         {`test $(gompresso -9c a | wc -c) -lt $(gompresso -c1 a | wc -c)`, ""},
		"remove":         {`cp a was; gompresso --rm a; files a.gpz b was; gompresso -d --rm a.gpz; files a b was; cmp a was`, ""},
		"keep":           {`gompresso --rm -k a; gompresso --rm -c b >/dev/null; gompresso --rm -o /dev/null b; files a a.gpz b`, ""},
		"mode and time":  {`touch -t 200102030405 a; gompresso --rm a; gompresso -d a.gpz; ls -l a; test a -ot b; test ! a -nt a.gpz`, "-rw-r-----"},
		"no overwriting": {`echo old >a.gpz; fails gompresso a; grep -q old a.gpz; gompresso -f a; gompresso -t a.gpz`, "a.gpz exists; use -f"},
		"onto itself":    {`cp a was; fails gompresso -f --rm -o ./a a; fails sh -c 'gompresso -c a >>a'; cmp a was`, "the input itself"},
		"empty file":     {`: >e; gompresso --rm e; gompresso -d e.gpz; test -f e -a ! -s e`, ""},
		"tar":            {`tar --use-compress-program gompresso -cf t a b; mkdir x; tar --use-compress-program gompresso -xf t -C x; cmp a x/a`, ""},
		"gzip file":      {`gzip a; fails gompresso -d a.gz; files a.gz b`, "a.gz: not in Gompresso format: this is gzip data"},
		"other suffix":   {`gompresso -o z a; fails gompresso -d z`, "does not end in .gpz"},
		"twice":          {`gompresso a; fails gompresso a.gpz`, "use -d"},
		"folder":         {`mkdir d; fails gompresso d`, "d: is a folder"},
		"truncated":      {`gompresso -c a | head -c 9999 >c.gpz; fails gompresso -d --rm c.gpz; files a b c.gpz`, "block 0 at offset 18: truncated"},
		"full disk":      {`(ulimit -f 20; fails gompresso --rm a); files a b`, "write a.gpz: file too large"},
		"closed pipe":    {`gompresso a; { gompresso -dc a.gpz || echo status $? >&2; } | head -c 1 >/dev/null`, "status 141\n"},
		"size limit":     {`gompresso a; fails gompresso -t --max-size 1k a.gpz`, "exceeds the limit of 1024 bytes"},
		"bad flag value": {`fails gompresso --strategy x a; files a b`, `"x" is not one of sc, mrr, de`},
		"list":           {`gompresso --preset paper --coding byte a; gompresso -l a.gpz`, "byte   yes  256KiB    8KiB       2  a.gpz"},
		"interrupt": {`mkfifo p; gompresso -o out <p & exec 3>p; cat a >&3; kill $!; wait $! || echo status $?; files a b p`,
			"status 143"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if out := shell(t, c.script); !strings.Contains(out, c.prints) || c.prints == "" && out != "" {
				t.Errorf("printed %q, want %q", out, c.prints)
			}
		})
	}
}

func TestListCountsRounds(t *testing.T) {
	out := shell(t, `for s in mrr de; do gompresso -c --preset paper --strategy $s a | gompresso -l --json; done`)
	var mrr, de map[string]any
	decoder := json.NewDecoder(bytes.NewReader([]byte(out)))
	if decoder.Decode(&mrr) != nil || decoder.Decode(&de) != nil {
		t.Fatal(out)
	}
	if mrr["mean_rounds"].(float64) < 2 || de["max_rounds"] != 1.0 || de["ratio"].(float64) >= mrr["ratio"].(float64) {
		t.Error(out)
	}
}
