package opencl

// A CPU driver runs the lanes of a sub-group in step, so a missing fence does no harm there. The tests in this file
// find one with Oclgrind's race detector.

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/kerneltest"
	"github.com/gompbench/gompbench/synth"
)

// emulated returns a variant with one warp per work-group and the sub-group calls of testdata/subgroups.cl.
func emulated(t *testing.T, f form, options string) target {
	calls, err := os.ReadFile("testdata/subgroups.cl")
	if err != nil {
		t.Fatal(err)
	}
	f = withOneWarp(f)
	f.options = strings.Replace(f.options, "CL2.0", "CL1.2", 1) + " " + options
	return target{f, []form{f}, func(code string) string { return string(calls) + withoutPTX(t, code) }}
}

// raceReports checks a target on Oclgrind, and returns what that printed.
func raceReports(t *testing.T, body func()) string {
	needOclgrind(t)
	return onDriver(t, oclgrind, body, "OCLGRIND_DATA_RACES=1", "OCLGRIND_UNIFORM_WRITES=1", "OCLGRIND_MAX_ERRORS=3")
}

func smallBlocks(t *testing.T) []gompresso.Block {
	data := slices.Concat(synth.Matrix(500, 1), samples.Mixed(300, 4), make([]byte, 200))
	return kerneltest.Blocks(t, data, gompresso.Options{})
}

func TestNoFenceIsMissing(t *testing.T) {
	t.Parallel()
	for seed, f := range []form{subGroupForm, nvidiaForm} {
		t.Run(f.name, func(t *testing.T) {
			out := raceReports(t, func() { emulated(t, f, "").check(t, decoders(seed), withDamage(smallBlocks(t), 1), 1<<10) })
			if strings.Contains(out, "Kernel:") { // every report of Oclgrind's names the kernel
				t.Errorf("%.6000s", out)
			}
		})
	}
}

func TestAMissingFenceIsCaught(t *testing.T) {
	t.Parallel()
	for memory, kept := range map[string]string{"global": "CLK_LOCAL_MEM_FENCE", "local": "CLK_GLOBAL_MEM_FENCE"} {
		t.Run(memory, func(t *testing.T) {
			out := raceReports(t, func() {
				b, err := emulated(t, subGroupForm, "-DTEST_FENCES="+kept).open(t, ByWarp, 1<<10)
				if err == nil {
					err = difference(b, smallBlocks(t)[:1], Run{Strategy: kernels.MRR})
				}
				if err != nil {
					t.Error(err)
				}
			})
			if !strings.Contains(out, "data race at "+memory) {
				t.Errorf("no race was found: %.2000s", out)
			}
		})
	}
}
