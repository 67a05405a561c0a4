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

// scripts holds shell scripts, each with some text that it must print. If that is empty, it must print nothing.
// The shell stops at the first command that fails. It ignores all but the last status of a pipeline, so gompresso
// comes last in each, or its status is printed. "fails" expects an error, and "files" checks the folder's contents.
var scripts = map[string]struct{ script, prints string }{
	"pipes": {
		script: `cat a | gompresso -1 >c
			cat c | gompresso -d >d
			cmp d a`,
	},
	"joined streams": {
		script: `gompresso -c a b >ab
			cat a b >want
			gompresso -dcT2 ab >got
			cmp got want`,
	},
	"several files": {
		script: `fails gompresso a gone b
			files a a.gpz b b.gpz
			gompresso -t a.gpz b.gpz`,
		prints: "open gone: no such file",
	},
	"levels": {
		script: `gompresso -9c a >9
			gompresso -c1 a >1
			test $(wc -c <9) -lt $(wc -c <1)`,
	},
	"remove": {
		script: `cp a was
			gompresso --rm a
			files a.gpz b was
			gompresso -d --rm a.gpz
			files a b was
			cmp a was`,
	},
	"keep": {
		script: `gompresso --rm -k a
			gompresso --rm -c b >/dev/null
			gompresso --rm -o /dev/null b
			files a a.gpz b`,
	},
	"mode and time": {
		script: `touch -t 200102030405 a
			gompresso --rm a
			gompresso -d a.gpz
			ls -l a
			test a -ot b
			test ! a -nt a.gpz`,
		prints: "-rw-r-----",
	},
	"no overwriting": {
		script: `echo old >a.gpz
			fails gompresso a
			grep -q old a.gpz
			gompresso -f a
			gompresso -t a.gpz`,
		prints: "a.gpz exists; use -f",
	},
	"onto itself": {
		script: `cp a was
			fails gompresso -f --rm -o ./a a
			cmp a was`,
		prints: "the input itself",
	},
	"appending to itself": {
		script: `cp a was
			fails sh -c 'gompresso -c a >>a'
			cmp a was`,
		prints: "the input itself",
	},
	"empty file": {
		script: `: >e
			gompresso --rm e
			gompresso -d e.gpz
			test -f e -a ! -s e`,
	},
	"tar": {
		script: `tar --use-compress-program gompresso -cf t a b
			mkdir x
			tar --use-compress-program gompresso -xf t -C x
			cmp a x/a`,
	},
	"gzip file": {
		script: `gzip a
			fails gompresso -d a.gz
			files a.gz b`,
		prints: "a.gz: not in Gompresso format: this is gzip data",
	},
	"other suffix": {
		script: `gompresso -o z a
			fails gompresso -d z`,
		prints: "does not end in .gpz",
	},
	"twice": {
		script: `gompresso a
			fails gompresso a.gpz`,
		prints: "use -d",
	},
	"folder": {
		script: `mkdir d
			fails gompresso d`,
		prints: "d: is a folder",
	},
	"truncated": {
		script: `gompresso -c a >whole
			head -c 9999 whole >c.gpz
			fails gompresso -d --rm c.gpz
			files a b c.gpz whole`,
		prints: "block 0 at offset 18: truncated",
	},
	"full disk": {
		script: `(ulimit -f 20; fails gompresso --rm a)
			files a b`,
		prints: "write a.gpz: file too large",
	},
	"closed pipe": {
		script: `gompresso a
			{ gompresso -dc a.gpz || echo status $? >&2; } | head -c 1 >/dev/null`,
		prints: "status 141\n",
	},
	"size limit": {
		script: `gompresso a
			fails gompresso -t --max-size 1k a.gpz`,
		prints: "exceeds the limit of 1024 bytes set by --max-size 1k",
	},
	"list": {
		script: `gompresso --preset paper --coding byte a
			gompresso -l a.gpz`,
		prints: "byte   yes  256KiB    8KiB       2  a.gpz",
	},
	"gzip's flags": {
		script: `gompresso -9c a >9
			gompresso --best -n --to-stdout a >best
			cmp best 9
			gompresso --fast -c a >fast
			gompresso -T11 -1 -c a >1
			cmp fast 1
			gompresso --uncompress <1 >got
			cmp got a
			gompresso -V`,
		prints: "version",
	},
	"digits in values": {
		script: `gompresso -S -11 a
			gompresso -S.22 b
			cp b ./-33
			gompresso -- -33
			test -s a-11 -a -s b.22 -a -s ./-33.gpz`,
	},
	"suffix": {
		script: `cp a was
			gompresso --rm -S .z a
			gompresso -dS .z a
			cmp a was
			fails gompresso -S '' a`,
		prints: "is empty",
	},
	"plain input": {
		script: `gompresso a
			: >e
			printf x >x
			cat a b x a >want
			gompresso -dcf a.gpz b e x - <a >got
			cmp got want
			fails gompresso -tf b`,
		prints: "not in Gompresso format",
	},
	"truncated input is not copied": {
		script: `gompresso a
			head -c 99 a.gpz | fails gompresso -dcf`,
		prints: "truncated",
	},
	"recursive": {
		script: `mkdir -p d/e
			cp a d
			cp b d/e
			ln -s .. d/up
			mkfifo d/p
			gompresso -r --rm d
			gompresso -qr d
			gompresso -tr d
			files a b d
			(cd d; files a.gpz e p up)
			gompresso -dr --rm d/
			cmp a d/a
			cmp b d/e/b`,
		prints: "d/p is not a regular file",
	},
	"padding": {
		script: `gompresso a
			head -c 5000 /dev/zero >>a.gpz
			gompresso -dc a.gpz >got
			cmp got a
			echo >>a.gpz
			fails gompresso -t a.gpz`,
		prints: "what follows the last stream",
	},
	"link to stdout": {
		script: `ln -s /dev/stdout s
			echo x >out
			gompresso -f -o s a >>out
			test -L s
			tail -c +3 out | gompresso -d >got
			cmp got a`,
	},
	"closed descriptor 3": {
		script: `fails gompresso -o /dev/fd/3 a`,
		prints: "/dev/fd/3",
	},
	"closed descriptor 4": {
		script: `fails gompresso -o /dev/fd/4 a`,
		prints: "/dev/fd/4",
	},
	"named descriptor": {
		script: `ln -s /dev/stdin s
			gompresso --rm -o out s <a
			files a b out s`,
	},
	"derived name": {
		script: `mkfifo a.gpz
			ln -s /dev/null b.gpz
			fails gompresso a b
			gompresso -f --rm a b
			test -f a.gpz
			test ! -L b.gpz`,
		prints: "b.gpz exists",
	},
	"link to a file": {
		script: `cp b was
			ln -s b a.gpz
			gompresso -f a
			cmp b was
			gompresso -t a.gpz`,
	},
	"folder of a link": {
		script: `mkdir -p d/e d/f
			ln -s d/e l
			gompresso --rm -o l/../f/a.gpz a
			test -s d/f/a.gpz
			files b d l`,
	},
	"unusable name": {
		script: `mkfifo p
			exec 3<>p
			fails gompresso -o $(printf %0300d 0) <p
			files a b p`,
		prints: "name too long",
	},
	"folder as output": {
		script: `mkfifo p
			exec 3<>p
			mkdir d
			fails gompresso -fo d <p
			files a b d p`,
		prints: "directory",
	},
	"new folder as output": {
		script: `mkfifo p
			exec 3<>p
			fails gompresso -o new/ <p
			files a b p`,
		prints: "new/",
	},
	"holes": {
		script: `{ head -c 3000000 /dev/zero; cat b; head -c 3000001 /dev/zero; } >z
			gompresso z
			gompresso -d -o y z.gpz
			gompresso -dc z.gpz >x
			gompresso -dc z.gpz >>w
			gompresso -dc z.gpz z.gpz >v
			cat z z | cmp - v
			for f in w x y; do cmp $f z; done
			dd if=/dev/zero of=probe bs=1 count=1 seek=6000000 2>/dev/null
			test $(du -k y | cut -f1) -lt $(($(du -k probe | cut -f1) + 100))`,
	},
	"interrupt": {
		script: `mkfifo p
			gompresso -o out <p & exec 3>p
			cat a >&3
			kill $!
			wait $! || echo status $?
			files a b p`,
		prints: "status 143",
	},
}

func TestCommandLines(t *testing.T) {
	for name, c := range scripts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if out := shell(t, c.script); !strings.Contains(out, c.prints) || c.prints == "" && out != "" {
				t.Errorf("printed %q, want %q", out, c.prints)
			}
		})
	}
}

func TestBadFlagsAreQuotedAsTyped(t *testing.T) {
	for _, c := range []struct{ flags, want string }{
		{"--coding word", `--coding "word" is not one of bit, byte`},
		{"--preset slow", `--preset "slow" is not one of fast, paper`},
		{"--strategy x", `--strategy "x" is not one of sc, mrr, de`},
		{"--search x", `--search "x" is not one of chains, exhaustive`},
		{"--ties x", `--ties "x" is not one of nearest, oldest`},
		{"--level 10", "--level 10 is out of range: give a number from 1 to 9"},
		{"--lookahead 3", "--lookahead 3 is out of range"},
		{"--sub-block 70000", "--sub-block 70000 is out of range"},
		{"--cwl 8", "--cwl 8 is out of range"},
		{"-T 5000", "--threads 5000 is out of range"},
		{"--block-size 1GB", "--block-size 1GB is too large: the limit is 16MiB\n"},
		{"--block-size 10", "--block-size 10 is too small: the minimum is 64 bytes"},
		{"--window 8m", "--window 8m is too large: the limit is 4MiB\n"},
		{"--coding byte --window 128k", "--window 128k is too large: the limit is 64KiB, or 4MiB with --coding bit"},
		{"--backend gpu", `--backend "gpu" is not available`},
		{"--compress-backend opencl --search chains", "leave out --search chains"},
		{"--backend opencl --copy x", `--copy "x" is not one of lane, warp`},
		{"-11", "-11 is not a compression level"},
		{"-c19", "-19 is not a compression level"},
		{"--fast=3", "takes no value"},
	} {
		if out := shell(t, "fails gompresso "+c.flags+" a; files a b"); !strings.Contains(out, c.want) {
			t.Errorf("%s printed %q, want %q", c.flags, out, c.want)
		}
	}
}

// The command must die of the signal, not exit with 128 plus its number. A shell cannot tell the two apart, but tar
// and xargs can.
func TestSignalsKill(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGPIPE, syscall.SIGUSR1} {
		dir := t.TempDir()
		output := "out"
		if signal == syscall.SIGPIPE {
			output = "-"
		}
		cmd := samples.Command(t, "gompresso", "-T1", "--block-size=1k", "-o", output)
		in, _ := cmd.StdinPipe()
		out, _ := cmd.StdoutPipe()
		cmd.Dir = dir
		if cmd.Start() != nil || out.Close() != nil {
			t.Fatal("it did not start")
		}
		if _, err := in.Write(make([]byte, 1<<20)); err == nil && signal != syscall.SIGPIPE {
			_ = cmd.Process.Signal(signal)
		}
		_ = cmd.Wait()
		left, _ := os.ReadDir(dir)
		status := cmd.ProcessState.Sys().(syscall.WaitStatus)
		mustDieOfIt := runtime.GOOS == "linux" || signal == syscall.SIGTERM
		if len(left) > 0 || mustDieOfIt && status.Signal() != signal {
			t.Errorf("%v: %v, leaving %v", signal, cmd.ProcessState, left)
		}
	}
}

func TestPermissionsAreNeverWidened(t *testing.T) {
	for _, c := range []struct {
		mode                 fs.FileMode
		sameOwner, sameGroup bool
		want                 fs.FileMode
	}{
		{0o640, true, true, 0o640},
		{0o640, true, false, 0o600},
		{0o604, true, false, 0o600},
		{0o664, false, false, 0o644},
		{0o464, false, true, 0o444},
	} {
		if got := narrowed(c.mode, c.sameOwner, c.sameGroup); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

func TestListCountsRounds(t *testing.T) {
	out := shell(t, `for s in mrr de; do
			gompresso -o $s --preset paper --strategy $s a
			gompresso -l --json <$s
		done`)
	var mrr, de map[string]any
	decoder := json.NewDecoder(bytes.NewReader([]byte(out)))
	if decoder.Decode(&mrr) != nil || decoder.Decode(&de) != nil {
		t.Fatal(out)
	}
	if mrr["mean_rounds"].(float64) < 2 || de["max_rounds"] != 1.0 || de["ratio"].(float64) >= mrr["ratio"].(float64) {
		t.Error(out)
	}
}
