package opencl

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/opencl/internal/cl"
	"github.com/gompbench/gompbench/synth"
)

// failNextLaunch makes the driver refuse the next kernel launch with a status.
func failNextLaunch(t *testing.T, status int32) {
	launch := cl.EnqueueKernel
	t.Cleanup(func() { cl.EnqueueKernel = launch })
	cl.EnqueueKernel = func(_, _ cl.Handle, _ uint32, _, _, _ *uintptr, _ uint32, _, _ uintptr) int32 {
		cl.EnqueueKernel = launch
		return status
	}
}

// roundTrip decodes a small file on a back end, and fails the test if it gets wrong bytes without an error.
func roundTrip(t *testing.T, b *Backend) error {
	t.Helper()
	data := synth.Wiki(5000, 1)
	packed := compress(t, data, gompresso.Options{Coding: gompresso.Byte, Level: 1})
	got, err := gompresso.Decompress(nil, packed, gompresso.DecoderOptions{Backend: b})
	if err == nil && !bytes.Equal(got, data) {
		t.Fatal("wrong bytes, and no error")
	}
	return err
}

func TestOutOfResourcesInASelfTestTriesTheNextVariant(t *testing.T) {
	var warnings []error
	b := backend(t, Options{})
	b.variants = []kernelVariant{b.variants[0], b.variants[0]}
	b.options.Warn = func(err error) { warnings = append(warnings, err) }
	failNextLaunch(t, cl.OutOfResources)
	if err := roundTrip(t, b); err != nil || len(b.variants) != 1 || len(warnings) != 1 {
		t.Fatalf("%d kernel variants are left after %v: %v", len(b.variants), warnings, err)
	}
	if errors.Is(warnings[0], ErrMemory) || !strings.Contains(warnings[0].Error(), "OpenCL error -5") {
		t.Error(warnings[0])
	}
}

func TestAnUnfinishedSelfTestIsRepeated(t *testing.T) {
	b := backend(t, Options{})
	b.variants = b.variants[:1]
	failNextLaunch(t, cl.AllocationFailure)
	if err := roundTrip(t, b); !errors.Is(err, ErrMemory) {
		t.Fatalf("a lack of memory gave %v", err)
	}
	for key, p := range b.programs {
		if p.testedSize != 0 {
			t.Errorf("%v counts as tested", key)
		}
	}
	failNextLaunch(t, cl.OutOfResources)
	if err := roundTrip(t, b); !errors.Is(err, kernels.ErrDevice) || errors.Is(err, ErrMemory) || len(b.programs) != 0 {
		t.Fatalf("error -5 left %d programs, and gave %v", len(b.programs), err)
	}
	if err := roundTrip(t, b); err != nil {
		t.Error(err)
	}
}

func TestAFailureInTheWorkUndoesTheSelfTest(t *testing.T) {
	b := backend(t, Options{})
	if err := roundTrip(t, b); err != nil {
		t.Fatal(err)
	}
	failNextLaunch(t, cl.OutOfResources)
	if err := roundTrip(t, b); !errors.Is(err, kernels.ErrDevice) || !strings.Contains(err.Error(), b.device.Name) {
		t.Errorf("error -5 gave %v", err)
	}
	for key, p := range b.programs {
		if p.testedSize != 0 {
			t.Errorf("%v still counts as tested", key)
		}
	}
}

// With several warps to a work-group, the local-memory variant has the fault that PoCL's sub-groups have: its fence is
// a work-group barrier. Other drivers may do anything with a barrier that only some lanes reach.
func TestTheProbeFindsWarpsInLockstep(t *testing.T) {
	if d := device(t); d.Platform != "Portable Computing Language" {
		t.Skip("the fault cannot be shown safely on", d.Platform)
	}
	_, err := openAltered(t, Options{}, func(b *Backend) {
		b.variants = []kernelVariant{{name: "lockstep", warps: maxWarps}}
		b.edit = replacing(t, "return WARPS == 1;", "return true;")
	})
	if !errors.Is(err, errLockstep) {
		t.Error(err)
	}
}

// A driver starts up only once, so the calls are made in a new process.
func TestConcurrentFirstCallsFindTheDevices(t *testing.T) {
	if os.Getenv("FIRST_CALLS") == "" {
		device(t)
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), "FIRST_CALLS=1")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, out)
		}
		return
	}
	var callers sync.WaitGroup
	for range 16 {
		callers.Go(func() {
			if _, err := Devices(); err != nil {
				t.Error(err)
			}
		})
	}
	callers.Wait()
}
