package opencl

import (
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/gompbench/gompbench/kernels"
)

//go:embed *.cl
var sources embed.FS

// source returns the whole program.
func source() string {
	var all strings.Builder
	for _, name := range []string{"warp.cl", "block.cl", "lz77.cl", "spill.cl", "huffman.cl", "planes.cl"} {
		text, _ := sources.ReadFile(name) // it is embedded
		fmt.Fprintf(&all, "#line 1 %q\n%s", name, text)
	}
	return all.String()
}

// A form is one of the three ways of warp.cl.
type form struct{ name, options string }

var (
	nvidiaForm   = form{"nvidia", "-DFORM_NVIDIA"}
	subGroupForm = form{"sub-group", "-DFORM_SUB_GROUP -cl-std=CL2.0"}
	localForm    = form{"local-memory", ""}
)

// formsFor returns the forms that a device may have, the best first.
func formsFor(extensions, version string) (forms []form) {
	has := func(name string) bool { return slices.Contains(strings.Fields(extensions), name) }
	if has("cl_nv_device_attribute_query") {
		forms = append(forms, nvidiaForm)
	}
	if has("cl_khr_subgroup_ballot") && has("cl_khr_subgroup_shuffle") {
		f := subGroupForm
		if strings.HasPrefix(version, "OpenCL 3") {
			f.options = strings.Replace(f.options, "CL2.0", "CL3.0", 1)
		}
		forms = append(forms, f)
	}
	return append(forms, localForm)
}

// A kernel runs a work-group for each block.
type kernel struct {
	name  string
	lanes uintptr
	id    handle
}

// A program is the kernels in one form.
type program struct {
	id                                          handle
	selfTest, lz77, spillRound, huffman, planes kernel
}

func (p *program) kernels() []*kernel {
	return []*kernel{&p.selfTest, &p.lz77, &p.spillRound, &p.huffman, &p.planes}
}

// build compiles the program, and fails with the compiler's log.
func (b *Backend) build(code string, f form) error {
	p := &b.program
	*p = program{
		selfTest: kernel{name: "self_test", lanes: kernels.WarpSize}, lz77: kernel{name: "lz77", lanes: kernels.WarpSize},
		planes: kernel{name: "planes", lanes: kernels.WarpSize}, spillRound: kernel{name: "spill_round", lanes: 128}, huffman: kernel{name: "huffman", lanes: 128},
	}
	var status int32
	start, length := unsafe.StringData(code), uintptr(len(code))
	if p.id = cl.createProgram(b.context, 1, &start, &length, &status); status != 0 {
		return check("loading the kernels", status)
	}
	if status := cl.buildProgram(p.id, 1, &b.device.id, f.options, 0, 0); status != 0 {
		return fmt.Errorf("%w:\n%s", check("building the kernels", status), text(func(n uintptr, v unsafe.Pointer, got *uintptr) int32 {
			return cl.getProgramBuildInfo(p.id, b.device.id, clProgramBuildLog, n, v, got)
		}))
	}
	for _, k := range p.kernels() {
		if k.id = cl.createKernel(p.id, k.name, &status); status != 0 {
			return check("finding the kernel "+k.name, status)
		}
	}
	return nil
}

func (p *program) release() {
	for _, k := range p.kernels() {
		if k.id != 0 {
			cl.releaseKernel(k.id)
		}
	}
	if p.id != 0 {
		cl.releaseProgram(p.id)
	}
	*p = program{}
}

// selfTest checks ballot, shuffle and the fence on the device.
func (b *Backend) selfTest() error {
	const n = kernels.WarpSize
	s := b.newSession()
	defer s.release()
	q, got, buffer := b.queues[0], s.pinned(3*4*n), s.buffer(3*4*n)
	s.launch(q, b.program.selfTest, 1, buffer)
	s.read(q, buffer, got)
	if s.finish(); s.err != nil {
		return s.err
	}
	triangle := func(k int) int { return k * (k + 1) / 2 }
	for lane := range n {
		for row, want := range []int{0x49249249, triangle(lane), triangle(n-1-lane) + triangle(n)} {
			if binary.LittleEndian.Uint32(got[4*(row*n+lane):]) != uint32(want) {
				return errors.New("its self-test gave wrong results")
			}
		}
	}
	return nil
}
