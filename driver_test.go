//go:build unix

package gompbench_test

import (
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
		if !strings.Contains(printed, "the driver crashed") || !strings.Contains(printed, "the device is at fault: "+device.Name) {
			t.Errorf("%s printed %q", args, printed)
		}
	}
}
