package samples

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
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
// it is started from the path that [PathWith] gives.
func ServeAs(name string, main func()) {
	if os.Getenv(commandVariable) == name {
		main()
		os.Exit(0)
	}
}

// PathWith returns an environment whose PATH has the test binary as the named command.
func PathWith(t testing.TB, name string) []string {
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
