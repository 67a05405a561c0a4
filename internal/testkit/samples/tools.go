package samples

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Need skips the test if err is not nil, which means that the thing named by what is missing. If
// GOMPBENCH_NO_SKIP is set, as in CI, it fails the test instead.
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

// Tool returns the path of the first of the named programs that is installed. If none is, it skips or fails
// the test as [Need] does.
func Tool(t testing.TB, names ...string) (path string) {
	t.Helper()
	var err error
	for _, name := range names {
		path, err = exec.LookPath(name)
		if err == nil {
			break
		}
	}
	Need(t, names[0], err)
	return path
}

// Patience lengthens a timeout under the race detector or an emulator, where processes start slowly.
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
	args := append([]string{"-O2", "-shared", "-fPIC", "-o", path, "-x", "c", "-"}, flags...)
	cc := exec.CommandContext(t.Context(), Tool(t, "cc", "gcc"), args...)
	cc.Stdin = strings.NewReader(source)
	if out, err := cc.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return path
}
