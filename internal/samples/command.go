package samples

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Need skips the test if what it needs is missing, which err says. Where
// GOMPBENCH_NO_SKIP is set, as in CI, it fails instead.
func Need(t testing.TB, what string, err error) {
	t.Helper()
	switch {
	case err == nil:
	case os.Getenv("GOMPBENCH_NO_SKIP") != "":
		t.Fatalf("this test needs %s: %v", what, err)
	default:
		t.Skipf("needs %s: %v", what, err)
	}
}

// Tool returns the path of the first of the named programs that is installed, or does as [Need].
func Tool(t testing.TB, names ...string) (path string) {
	t.Helper()
	var err error
	for _, name := range names {
		if path, err = exec.LookPath(name); err == nil {
			break
		}
	}
	Need(t, names[0], err)
	return path
}

const commandVariable = "GOMPBENCH_TEST_COMMAND"

// ServeAs, called first in TestMain, turns the test binary into the named command when
// [Shell] starts it.
func ServeAs(name string, main func()) {
	if os.Getenv(commandVariable) == name {
		main()
		os.Exit(0)
	}
}

// pathWith returns an environment whose PATH has the test binary as the named command.
func pathWith(t testing.TB, name string) []string {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	// A shell writes the script. A file that this process had open for writing could
	// leak into a parallel test's child, and be busy when it is run.
	dir := t.TempDir()
	script := fmt.Sprintf("#!/bin/sh\n%s=%s exec %s '%s' \"$@\"\n", commandVariable, name, os.Getenv("GOMPBENCH_EMULATOR"), self)
	write := exec.CommandContext(t.Context(), "sh", "-c", `printf %s "$1" >"$0"; chmod +x "$0"`, filepath.Join(dir, name), script)
	if out, err := write.CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	return append(os.Environ(), "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// Patience lengthens a timeout that a test waits out, where processes start slowly.
func Patience(d time.Duration) time.Duration {
	if Race || os.Getenv("GOMPBENCH_EMULATOR") != "" {
		return 8 * d
	}
	return d
}

// SharedLibrary compiles C source, with the given flags, and returns the library's path.
func SharedLibrary(t testing.TB, source string, flags ...string) string {
	t.Helper()
	if os.Getenv("GOMPBENCH_EMULATOR") != "" {
		t.Skip("the compiler here builds for another processor")
	}
	path := filepath.Join(t.TempDir(), "library.so")
	cc := exec.CommandContext(t.Context(), Tool(t, "cc", "gcc"), append([]string{"-O2", "-shared", "-fPIC", "-o", path, "-x", "c", "-"}, flags...)...)
	cc.Stdin = strings.NewReader(source)
	if out, err := cc.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return path
}

// Shell runs a script in dir with the named command on its PATH, and returns what it printed.
// The script stops at a failure, and has two functions: "fails COMMAND" insists on one, and
// "files NAME..." on what the folder holds.
func Shell(t testing.TB, command, dir, script string) string {
	t.Helper()
	sh := exec.CommandContext(t.Context(), "sh", "-ec", `fails() { if "$@" 2>&1; then echo "no error from $*"; exit 1; fi; }
		files() { test "$(ls -A | xargs)" = "$*" || { ls -A; exit 1; }; }
		`+script)
	sh.Dir, sh.Env = dir, pathWith(t, command)
	out, err := sh.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}
