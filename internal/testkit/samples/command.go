package samples

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

const commandVariable = "GOMPBENCH_TEST_COMMAND"

// ServeAs turns the test binary into the named command when [Shell] starts it. TestMain
// calls it first.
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
	emulator := os.Getenv("GOMPBENCH_EMULATOR")
	script := fmt.Sprintf("#!/bin/sh\n%s=%s exec %s '%s' \"$@\"\n", commandVariable, name, emulator, self)
	const writeScript = `printf %s "$1" >"$0" && chmod +x "$0"`
	write := exec.CommandContext(t.Context(), "sh", "-c", writeScript, filepath.Join(dir, name), script)
	if out, err := write.CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	// The race detector would otherwise hold each of a run's hundreds of workers for a second.
	race := "GORACE=atexit_sleep_ms=0 " + os.Getenv("GORACE")
	return append(os.Environ(), race, "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// Command returns the named command, to be started with no shell above it.
func Command(t testing.TB, name string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `exec "$0" "$@"`, name}, args...)...)
	cmd.Env = pathWith(t, name)
	return cmd
}

// shellFunctions are defined for every script that [Shell] runs.
const shellFunctions = `fails() { if "$@" 2>&1; then echo "no error from $*"; exit 1; fi; }
files() { test "$(ls -A | xargs)" = "$*" || { ls -A; exit 1; }; }
`

// Shell runs a script in dir with the named command on its PATH, and returns what it printed. The test
// fails at the first command that fails, except that sh ignores all but the last command of a pipeline.
// The script can call two functions: "fails COMMAND" requires that the command fails, and
// "files NAME..." requires that the folder holds exactly those files.
func Shell(t testing.TB, command, dir, script string) string {
	t.Helper()
	sh := exec.CommandContext(t.Context(), "sh", "-ec", shellFunctions+script)
	sh.Dir, sh.Env = dir, pathWith(t, command)
	out, err := sh.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}
