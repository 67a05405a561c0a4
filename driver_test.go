//go:build unix

package gompbench_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels/opencl"
)

// PoCL adds the options in a variable to each build. These make every kernel trap.
func TestADriverThatCrashesIsNamed(t *testing.T) {
	device, err := opencl.Find("")
	samples.Need(t, "OpenCL", err)
	if device.Platform != "Portable Computing Language" {
		t.Skip("the fault is made with PoCL")
	}
	t.Setenv("POCL_EXTRA_BUILD_FLAGS", "-Dreturn=__builtin_trap();return")
	for _, args := range []string{"device", "bench --codecs gompresso-byte:backend=opencl" + brief + "numbers"} {
		printed := samples.Shell(t, "gompbench", t.TempDir(), "seq 9999 >numbers; fails gompbench "+args)
		if !strings.Contains(printed, "the driver crashed") ||
			!strings.Contains(printed, "the device is at fault: "+device.Name) {
			t.Errorf("%s printed %q", args, printed)
		}
	}
}

// PoCL from conda-forge brings its own zlib, which must not replace the baseline's.
func TestADriversOwnZlibDoesNotBreakTheBaseline(t *testing.T) {
	vendors := filepath.Join(os.Getenv("GOMPBENCH_DRIVERS"), "pocl7", "etc", "OpenCL", "vendors")
	_, err := os.Stat(vendors)
	samples.Need(t, "PoCL 7 in GOMPBENCH_DRIVERS", err)
	u := newUser(t)
	// The first SPEC has the parent look for a device. The second is the first to need zlib.
	const codecs = "gompresso-byte:search=exhaustive:preset=paper:compress-backend=opencl,zlib-c"
	u.run("export OCL_ICD_VENDORS='" + vendors + "'\n" +
		"gompbench bench --size 2k --no-memcpy --format csv --codecs " + codecs + brief + "text >out.csv")
	u.wantColumn("out.csv", "status", "ok", "ok")
}
