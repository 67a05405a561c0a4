//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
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
		"gzip's flags":   {`gompresso -9c a >9; gompresso --best -n --to-stdout a | cmp - 9; gompresso --fast -c a >1; gompresso -T11 -1 -c a | cmp - 1; gompresso --uncompress <1 | cmp - a; gompresso -V`, "version"},
		"two digits":     {`fails gompresso -11 a; fails gompresso -c19 a; fails gompresso --fast=3 a; files a b; gompresso -S -11 a; gompresso -S.22 b; gompresso -c -- a-11 -S 2>/dev/null >b || files a a-11 b b.22`, "level 19 is not"},
		"suffix":         {`cp a was; gompresso --rm -S .z a; gompresso -dS .z a; cmp a was; fails gompresso -S '' a`, "is empty"},
		"plain input":    {`gompresso a; : >e; printf x >x; cat a b x a >want; gompresso -dcf a.gpz b e x - <a | cmp - want; head -c 99 a.gpz | fails gompresso -dcf >/dev/null; fails gompresso -tf b`, "not in Gompresso format"},
		"recursive": {`mkdir -p d/e; cp a d; cp b d/e; ln -s .. d/up; mkfifo d/p; gompresso -r --rm d; gompresso -qr d; gompresso -tr d; files a b d
			(cd d; files a.gpz e p up); gompresso -dr --rm d/; cmp a d/a; cmp b d/e/b`, "d/p is not a regular file"},
		"padding":          {`gompresso a; head -c 5000 /dev/zero >>a.gpz; gompresso -dc a.gpz | cmp - a; echo >>a.gpz; fails gompresso -t a.gpz`, "what follows the last stream"},
		"link to stdout":   {`ln -s /dev/stdout s; echo x >out; gompresso -f -o s a >>out; test -L s; tail -c +3 out | gompresso -d | cmp - a; fails gompresso -o /dev/fd/4 a; fails gompresso -o /dev/fd/3 a`, "/dev/fd/4"},
		"named descriptor": {`ln -s /dev/stdin s; gompresso --rm -o out s <a; files a b out s`, ""},
		"derived name":     {`mkfifo a.gpz; ln -s /dev/null b.gpz; fails gompresso a b; gompresso -f --rm a b; test -f a.gpz; test ! -L b.gpz`, "b.gpz exists"},
		"link to a file":   {`cp b was; ln -s b a.gpz; gompresso -f a; cmp b was; gompresso -t a.gpz`, ""},
		"folder of a link": {`mkdir -p d/e d/f; ln -s d/e l; gompresso --rm -o l/../f/a.gpz a; test -s d/f/a.gpz; files b d l`, ""},
		"unusable name":    {`mkfifo p; exec 3<>p; mkdir d; fails gompresso -o $(printf %0300d 0) <p; fails gompresso -fo d <p; fails gompresso -o new/ <p; files a b d p`, "name too long"},
		"holes": {`{ head -c 3000000 /dev/zero; cat b; head -c 3000001 /dev/zero; } >z; gompresso z; gompresso -d -o y z.gpz; gompresso -dc z.gpz >x; gompresso -dc z.gpz >>w
			gompresso -dc z.gpz z.gpz >v; cat z z | cmp - v; for f in w x y; do cmp $f z; done
			dd if=/dev/zero of=probe bs=1 count=1 seek=6000000 2>/dev/null; test $(du -k y | cut -f1) -lt $(($(du -k probe | cut -f1) + 100))`, ""},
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

// A shell cannot tell a death by a signal from an exit with 128 and its number; tar and xargs can.
func TestSignalsKill(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGPIPE, syscall.SIGUSR1} {
		dir := t.TempDir()
		cmd := samples.Command(t, "gompresso", "-T1", "--block-size=1k", "-o", map[bool]string{true: "-", false: "out"}[signal == syscall.SIGPIPE])
		in, _ := cmd.StdinPipe()
		out, _ := cmd.StdoutPipe()
		if cmd.Dir = dir; cmd.Start() != nil || out.Close() != nil {
			t.Fatal("it did not start")
		}
		if _, err := in.Write(make([]byte, 1<<20)); err == nil && signal != syscall.SIGPIPE {
			_ = cmd.Process.Signal(signal)
		}
		_ = cmd.Wait()
		left, _ := os.ReadDir(dir)
		if status := cmd.ProcessState.Sys().(syscall.WaitStatus); len(left) > 0 || status.Signal() != signal && (runtime.GOOS == "linux" || signal == syscall.SIGTERM) {
			t.Errorf("%v: %v, leaving %v", signal, cmd.ProcessState, left)
		}
	}
}

func TestRightsAreNeverWidened(t *testing.T) {
	for _, c := range []struct {
		mode                 fs.FileMode
		sameOwner, sameGroup bool
		want                 fs.FileMode
	}{{0o640, true, true, 0o640}, {0o640, true, false, 0o600}, {0o604, true, false, 0o600}, {0o664, false, false, 0o644}, {0o464, false, true, 0o444}} {
		if got := narrowed(c.mode, c.sameOwner, c.sameGroup); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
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
