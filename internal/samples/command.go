package samples

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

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
