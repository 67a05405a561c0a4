package opencl

import (
	"embed"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/gompbench/gompbench/kernels"
)

//go:embed *.cl
var sources embed.FS

// A variant is what a program is built for: a coding, a strategy and a way of copying, or else
// the one job of a file.
type variant struct {
	coding   kernels.Coding
	strategy kernels.Strategy
	copy     Copy
	file     string
}

var (
	probeVariant, searchVariant = variant{file: "probe"}, variant{file: "search"}
	storedVariant               = variant{coding: kernels.Stored, file: "stored"}

	// These are in the order of block.cl.
	strategies = []kernels.Strategy{kernels.SC, kernels.MRR, kernels.DE, SpillMRR}
	copies     = []Copy{ByLane, ByWarp}
)

func variants() []variant {
	all := []variant{storedVariant, searchVariant}
	for coding := kernels.Byte; coding <= kernels.Wide; coding++ {
		for _, strategy := range strategies {
			for _, way := range copies {
				all = append(all, variant{coding: coding, strategy: strategy, copy: way})
			}
		}
	}
	return all
}

func (v variant) String() string {
	if v.file != "" {
		return v.file
	}
	return fmt.Sprintf("%v under %s with copy=%s", v.coding, v.strategy, v.copy)
}

// parts returns the files of a variant's program, and its kernels.
func (v variant) parts() (files, names []string) {
	switch {
	case v == probeVariant:
		return []string{"warp", v.file}, []string{"probe_width", "probe_warp", "probe_divergence"}
	case v.file != "":
		return []string{"warp", "block", v.file}, []string{v.file}
	}
	names = []string{"lz77"}
	switch v.coding {
	case kernels.Bit:
		names = append(names, "huffman")
	case kernels.Planes, kernels.Wide:
		names = append(names, "planes")
	}
	if v.strategy == SpillMRR {
		names = append(names, "spill")
	}
	return append([]string{"warp", "block", "copy", "sequences"}, names...), names
}

func (v variant) source(f form) string {
	var all strings.Builder
	fmt.Fprintf(&all, "#define WARPS %d\n#define CODING %d\n#define STRATEGY %d\n#define COPY %d\n",
		f.warps, v.coding, 1+slices.Index(strategies, v.strategy), 1+slices.Index(copies, v.copy))
	files, _ := v.parts()
	for _, name := range files {
		text, _ := sources.ReadFile(name + ".cl") // it is embedded
		fmt.Fprintf(&all, "#line 1 \"%s.cl\"\n%s", name, text)
	}
	return all.String()
}

// A kernel has work-groups of so many lanes, each for so many blocks.
type kernel struct {
	name          string
	lanes, blocks int
	id            handle
}

// groupLanes is the size of a work-group that has a block to itself.
const groupLanes = 128

// A program is the kernels of one variant in one form.
type program struct {
	variant
	form    form
	id      handle
	kernels map[string]kernel
	proven  int // the largest block that it has been seen to get right
}

// build compiles a program in the current form, and fails with the compiler's log.
func (b *Backend) build(v variant) (*program, error) {
	p := &program{variant: v, form: b.forms[0]}
	if err := b.compile(p); err != nil {
		return nil, err
	}
	return p, nil
}

// compile gives a program its kernels.
func (b *Backend) compile(p *program) error {
	v := p.variant
	p.kernels = map[string]kernel{}
	code := b.edit(v.source(p.form))
	cached := cachedBuildOf(b.device, code, p.form.options)
	p.id = b.loadBuild(cached, p.form.options)
	if p.id == 0 {
		if err := b.buildSource(p, code); err != nil {
			return err
		}
		saveBuild(cached, p.id)
	}
	var status int32
	_, names := v.parts()
	for _, name := range names {
		k := kernel{name, p.form.lanes(), p.form.warps, cl.createKernel(p.id, name, &status)}
		if status != 0 {
			p.release()
			return check("finding the kernel "+name, status)
		}
		if name == "huffman" || name == "spill" {
			k.lanes, k.blocks = groupLanes, 1
		}
		p.kernels[name] = k
	}
	return nil
}

// buildSource sets p.id to a program that is built from its source.
func (b *Backend) buildSource(p *program, code string) error {
	start, length, status := unsafe.StringData(code), uintptr(len(code)), int32(0)
	if p.id = cl.createProgram(b.context, 1, &start, &length, &status); status != 0 {
		return check("loading the kernels", status)
	}
	status = cl.buildProgram(p.id, 1, &b.device.id, p.form.options, 0, 0)
	log := text(func(n uintptr, v unsafe.Pointer, got *uintptr) int32 {
		return cl.getProgramBuildInfo(p.id, b.device.id, clProgramBuildLog, n, v, got)
	})
	if status != 0 {
		p.release()
		return fmt.Errorf("%w:\n%s", check("building the kernels", status), log)
	} else if log != "" {
		b.logf("the build log of %v:\n%s", p.variant, log)
	}
	return nil
}

func (p *program) release() {
	for _, k := range p.kernels {
		cl.releaseKernel(k.id)
	}
	cl.releaseProgram(p.id)
}

// ready returns the program of a variant, once it has got known blocks of this size right.
func (b *Backend) ready(v variant, size int) (*program, error) {
	err := b.withFallBack(v, func() error {
		f := b.forms[0]
		if p := b.programs[v]; p != nil {
			if p.proven >= size {
				return nil
			}
			f = p.form
		}
		if err := b.tryInChild(v, f, size); err != nil && !errors.Is(err, errNoTrial) {
			return err
		}
		return b.selfTest(v, size)
	})
	if err != nil {
		return nil, err
	}
	return b.programs[v], nil
}

// verify builds and self-tests a program that this process will not run, so a child's word is enough.
func (b *Backend) verify(v variant) error {
	if err := b.tryInChild(v, b.forms[0], 1); !errors.Is(err, errNoTrial) {
		return err
	}
	return b.selfTest(v, 1)
}

// selfTest builds a program in this process if need be, and tests it on blocks of up to size bytes.
func (b *Backend) selfTest(v variant, size int) error {
	if v == probeVariant {
		return b.runProbe()
	}
	if b.programs[v] == nil {
		p, err := b.build(v)
		if err != nil {
			return err
		}
		b.programs[v] = p
	}
	return b.prove(b.programs[v], size)
}

// withFallBack repeats the test of a program in one form after another, until it passes. A lack of memory is not the
// form's fault.
func (b *Backend) withFallBack(v variant, test func() error) error {
	for {
		err := test()
		if err == nil || errors.Is(err, ErrMemory) {
			return err
		}
		if p := b.programs[v]; p != nil {
			p.release()
			delete(b.programs, v)
			if p.form != b.forms[0] {
				continue // its form has been given up already
			}
		}
		if err := b.giveUpForm(fmt.Errorf("%v: %w", v, err)); err != nil {
			return err
		}
	}
}
