package opencl

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/kernels"
)

// A form is one of the three ways of warp.cl, with so many warps in a work-group.
type form struct {
	name, options string
	warps         int
	why           string // it is worth a try
}

// manyWarps fill a work-group where the form allows, for a card holds only so many work-groups.
const manyWarps = 4

var (
	nvidiaForm   = form{"nvidia", "-DFORM_NVIDIA", manyWarps, "the device has cl_nv_device_attribute_query"}
	subGroupForm = form{"sub-group", "-DFORM_SUB_GROUP -cl-std=CL2.0", manyWarps, "the device has sub-groups"}
	localForm    = form{"local-memory", "", 1, "any device has it"}
)

func (f form) String() string {
	return fmt.Sprintf("%s form with work-groups of %d", f.name, f.lanes())
}

func (f form) lanes() int { return f.warps * kernels.WarpSize }

// formsFor returns the forms that a device may have, the best first.
func formsFor(extensions, version string) (forms []form) {
	has := func(name string) bool { return slices.Contains(strings.Fields(extensions), name) }
	if has("cl_nv_device_attribute_query") {
		forms = append(forms, nvidiaForm)
	}
	if has("cl_khr_subgroups") || has("cl_intel_subgroups") || has("cl_khr_subgroup_ballot") {
		f := subGroupForm
		if strings.HasPrefix(version, "OpenCL 3") {
			f.options = strings.Replace(f.options, "CL2.0", "CL3.0", 1)
		}
		wide := f
		wide.warps, wide.why = 1, "its sub-groups may have 64 lanes"
		forms = append(forms, f, wide)
	}
	return append(forms, localForm)
}

var (
	errWidth    = errors.New("its sub-groups are not warps")
	errLockstep = errors.New("the warps of a work-group cannot take different paths")
)

// probe checks that the device has the warps of its current form.
func (b *Backend) probe() error { return b.verify(probeVariant) }

func (b *Backend) runProbe() error {
	const n = kernels.WarpSize
	p, err := b.build(probeVariant)
	if err != nil {
		return err
	}
	defer p.release()
	s, lanes := b.newSession(), p.form.lanes()
	defer s.release()
	q, got, buffer := b.queues[0], s.pinned(3*4*lanes), s.buffer(3*4*lanes)
	run := func(name string, words int, want func(i int) int, wrong error) {
		s.scramble(q, buffer, len(got))
		s.launch(q, p.kernels[name], p.form.warps, buffer)
		s.read(q, buffer, got)
		s.finish()
		for i := 0; i < words && s.err == nil; i++ {
			if binary.LittleEndian.Uint32(got[4*i:]) != uint32(want(i)) {
				s.err = wrong
			}
		}
	}
	triangle := func(k int) int { return k * (k + 1) / 2 }
	run("probe_width", lanes, func(int) int { return 1 }, errWidth)
	run("probe_warp", 3*lanes, func(i int) int {
		lane := i % n
		return []int{0x49249249, triangle(lane), triangle(n-1-lane) + triangle(n) + 5 + (lane ^ 21)}[i/n%3]
	}, errors.New("its self-test of ballot and shuffle gave wrong results"))
	run("probe_divergence", lanes, func(i int) int { return i/n + 1 }, errLockstep)
	return s.err
}

// giveUpForm moves on to the next form that passes its probe. If there is none, it returns
// the last failure.
func (b *Backend) giveUpForm(failure error) error {
	for failure != nil && b.context != 0 && len(b.forms) > 1 {
		last, next := b.forms[0], b.forms[1]
		b.logf("the %v is given up: %v", last, failure)
		if b.options.Warn != nil && (next.name != last.name || !errors.Is(failure, errWidth)) {
			b.options.Warn(fmt.Errorf("%s: using the %v, as the %v failed: %w", b.device.Name, next, last, failure))
		}
		b.forms = b.forms[1:]
		failure = b.probe()
	}
	switch {
	case failure == nil:
		return nil
	case errors.Is(failure, ErrBusy):
		return fmt.Errorf("%s: %w", b.device.Name, failure)
	}
	return b.blame(failure)
}

// blame names the device as the cause of a failure.
func (b *Backend) blame(failure error) error {
	return fmt.Errorf("%w: %s (%s %s): %w; gompbench device %d prints what a bug report needs",
		kernels.ErrDevice, b.device.Name, b.device.Platform, b.device.Driver, failure, b.device.Index)
}
