//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels/opencl"
)

// PoCL adds the options in POCL_EXTRA_BUILD_FLAGS to each build. The ones here make every kernel trap or spin.
func TestAFaultyDriverEndsInAMessage(t *testing.T) {
	device, err := opencl.Find("")
	samples.Need(t, "OpenCL", err)
	if device.Platform != "Portable Computing Language" {
		t.Skip("the faults are made with PoCL")
	}
	for want, env := range map[string]string{
		"the driver crashed": `POCL_EXTRA_BUILD_FLAGS='-Dreturn=__builtin_trap();return'`,
		"the driver hung": `POCL_EXTRA_BUILD_FLAGS='-Dreturn=for(volatile/**/int/**/v=1;v;);return' ` +
			`GOMPBENCH_DRIVER_TIMEOUT=2s`,
	} {
		printed := shell(t, `ulimit -c 0; gompresso --rm a
			fails env `+env+` gompresso -d --rm --backend opencl a.gpz; files a.gpz b`)
		if !strings.Contains(printed, want) || !strings.Contains(printed, "the device is at fault: "+device.Name) {
			t.Errorf("want %q and the device's name in %q", want, printed)
		}
	}
}
