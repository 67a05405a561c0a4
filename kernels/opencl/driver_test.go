package opencl

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/kerneltest"
	"github.com/gompbench/gompbench/synth"
)

func TestFallingBack(t *testing.T) {
	narrow := replacing(t, "return w->shown[lane];", "return w->shown[lane % WIDTH];")
	forms := []form{{"first", "-DUNBUILDABLE -DWIDTH=32", 1, ""}, {"narrow", "-DWIDTH=16", 1, ""}, {"sound", "-DWIDTH=32", 2, ""}, {"sound", "-DWIDTH=32", 1, ""}}
	var warnings []string
	open := func(forms []form) (*Backend, error) {
		return altered(t, Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }}, func(b *Backend) {
			b.forms, b.edit = forms, func(code string) string { return "#ifdef UNBUILDABLE\n#error no such form\n#endif\n" + narrow(code) }
		})
	}
	b, err := open(forms)
	if err != nil || b.Name() != "opencl/sound" || b.forms[0].warps != 1 || len(warnings) != 2 || !strings.Contains(warnings[1], "self-test") {
		t.Errorf("%s after %q: %v", b.Name(), warnings, err)
	}
	if _, err := open(forms[:1]); err == nil || !strings.Contains(err.Error(), "no such form") {
		t.Errorf("a failed build should show its log: %v", err)
	}
}

func TestChoiceOfFormAndDevice(t *testing.T) {
	for extensions, want := range map[string]string{
		"cl_khr_fp64 cl_nv_device_attribute_query": "nvidia local-memory",
		"cl_khr_subgroups":                         "sub-group sub-group local-memory",
		"cl_khr_fp64":                              "local-memory",
	} {
		var names []string
		for _, f := range formsFor(extensions, "OpenCL 2.1") {
			names = append(names, f.name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s: %s", extensions, got)
		}
	}
	all := []Device{{Index: 0, Type: "cpu"}, {Index: 1, Type: "gpu", Integrated: true}, {Index: 2, Type: "gpu"}}
	for i := range all {
		if got := best(all[:i+1]).Index; got != i {
			t.Errorf("of %d devices, %d is chosen", i+1, got)
		}
	}
}

// Each fault is one that a driver could have. The last two pass the self-test.
func TestAFaultyDeviceIsBlamed(t *testing.T) {
	data := synth.Wiki(300001, 1)
	for name, fault := range map[string][2]string{
		"short loops":        {"first < sequences;", "first < min(sequences, 4000u);"},
		"a rare wrong byte":  {"    if (earlier_status != OK) status", "    if (LANE == 0 && b.out.count == 300001) out[7]++;\n    if (earlier_status != OK) status"},
		"a rare wrong check": {"else if (outside)", "else if (outside || b.out.count == 300001)"},
	} {
		b, err := altered(t, Options{}, func(b *Backend) { b.edit = replacing(t, fault[0], fault[1]) })
		for _, noChecksum := range []bool{false, true} {
			packed, _ := gompresso.Compress(nil, data, gompresso.Options{Coding: gompresso.Byte, Level: 1, NoChecksum: noChecksum})
			got, decodeErr := gompresso.Decompress(nil, packed, gompresso.DecoderOptions{Backend: b})
			if err := errors.Join(err, decodeErr); !errors.Is(err, kernels.ErrDevice) || errors.Is(err, gompresso.ErrCorrupt) || len(got) > 0 || !strings.Contains(err.Error(), b.device.Name) {
				t.Errorf("%s: %d bytes and %v", name, len(got), err)
			}
		}
	}
}

func TestConcurrentCallsAreOneBatch(t *testing.T) {
	var g gatherer[int]
	var callers sync.WaitGroup
	var served [][]int
	g.turn.Lock() // as if an earlier batch were on the device
	for i := range 20 {
		callers.Go(func() { g.join(i, func(batch []int) { served = append(served, batch) }) })
	}
	for arrived := 0; arrived < 20; {
		if g.mu.Lock(); g.waiting != nil {
			arrived = len(g.waiting.requests)
		}
		g.mu.Unlock()
	}
	g.turn.Unlock()
	if callers.Wait(); len(served) != 1 || len(served[0]) != 20 {
		t.Errorf("the batches are %v", served)
	}
}

// someVariants have every line of the kernels between them.
var someVariants = []variant{
	probeVariant, searchVariant, storedVariant,
	{kernels.Byte, kernels.SC, ByWarp, ""}, {kernels.Bit, kernels.MRR, ByLane, ""}, {kernels.Planes, SpillMRR, ByWarp, ""}, {kernels.Wide, kernels.SC, ByLane, ""},
}

func TestOtherFormsCompile(t *testing.T) {
	clang := samples.Tool(t, "clang-15", "clang")
	const nvidia, amd = "-target nvptx64-nvidia-nvcl -march=sm_70 -Xclang -target-feature -Xclang +ptx60", "-target amdgcn-amd-amdhsa -mcpu=gfx90a -nogpulib"
	for _, c := range []struct {
		form         form
		target, want string
	}{
		{nvidiaForm, nvidia, "bar.warp.sync"},
		{localForm, nvidia, "barrier"},
		{subGroupForm, amd + " -Xclang -cl-ext=-cl_khr_subgroup_ballot -Ucl_khr_subgroup_ballot", "sub_group_barrier"},
		{localForm, amd, "barrier"},
		{subGroupForm, "-target spir64 -emit-llvm", "sub_group_barrier"},
	} {
		for _, v := range someVariants {
			cmd := exec.CommandContext(t.Context(), clang, strings.Fields("-x cl -Wall -Werror -S -o - - "+c.form.options+" "+c.target)...)
			cmd.Stdin = strings.NewReader(v.source(c.form))
			if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), c.want) {
				t.Errorf("%v for %s: %v\n%.2000s", v, c.target, err, out)
			}
		}
	}
}

func TestNoBuiltInIsRedefined(t *testing.T) {
	dir, err := exec.CommandContext(t.Context(), samples.Tool(t, "clang-15", "clang"), "-print-resource-dir").Output()
	header, readErr := os.ReadFile(filepath.Join(string(bytes.TrimSpace(dir)), "include", "opencl-c.h"))
	samples.Need(t, "clang's opencl-c.h", errors.Join(err, readErr))
	builtIn := map[string]bool{}
	for _, m := range regexp.MustCompile(`__ovld[^(;]*?(\w+)\(`).FindAllSubmatch(header, -1) {
		builtIn[string(m[1])] = true
	}
	var defined []string
	for _, v := range someVariants {
		for _, m := range regexp.MustCompile(`(?m)^(?:#define|\w[\w ]*) ([a-zA-Z]\w*)\(`).FindAllStringSubmatch(v.source(localForm), -1) {
			if defined = append(defined, m[1]); builtIn[m[1]] {
				t.Errorf("%s is a built-in", m[1])
			}
		}
	}
	if !builtIn["shuffle"] || !slices.Contains(defined, "ballot") || !slices.Contains(defined, "lz77") {
		t.Error("the lists of names are not read")
	}
}

// rerun runs TestSmallBlocks with the given drivers, for the loader reads them only once.
func rerun(t *testing.T, driver string, env ...string) (string, error) {
	t.Helper()
	vendors := t.TempDir()
	if driver != "" {
		if err := os.WriteFile(filepath.Join(vendors, "test.icd"), []byte(driver+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestSmallBlocks$", "-test.timeout=4m")
	cmd.Env = append(append(os.Environ(), "OCL_ICD_VENDORS="+vendors, "GOMPBENCH_NO_SKIP=1"), env...)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// The tests below run this one again, on other drivers.
func TestSmallBlocks(t *testing.T) {
	if library := os.Getenv("ADOPT"); library != "" {
		adoptDriver(t.TempDir(), library)
		if d := device(t); d.Platform != "Oclgrind" {
			t.Error(d.Platform)
		}
		return
	}
	blocks := withDamage(smallBlocks(t), 2)
	for _, way := range copies {
		b, err := altered(t, Options{Copy: way}, func(b *Backend) { b.forms, b.leastProof = []form{localForm}, 1<<10 })
		if err != nil {
			t.Fatal(err)
		}
		compare(t, b, blocks, InOut)
		if way == ByLane {
			sameAsOnTheCPU(t, b, smallData()[300:700], gompresso.Options{Preset: gompresso.Paper, Window: 100})
		}
	}
}

func smallData() []byte {
	return slices.Concat(synth.Matrix(500, 1), samples.Mixed(300, 4), make([]byte, 200))
}

func smallBlocks(t *testing.T) []gompresso.Block {
	return kerneltest.Blocks(t, smallData(), gompresso.Options{})
}

func TestNoPlatform(t *testing.T) {
	device(t)
	if out, _ := rerun(t, ""); !strings.Contains(out, "found no platform; install") {
		t.Error(out)
	}
}

const oclgrind = "/usr/lib/oclgrind/liboclgrind-rt-icd.so"

func needOclgrind(t *testing.T) {
	device(t)
	_, err := os.Stat(oclgrind)
	samples.Need(t, "Oclgrind", err)
}

func TestADriverThatIsNotListedIsFound(t *testing.T) {
	needOclgrind(t)
	if out, err := rerun(t, "", "OCL_ICD_VENDORS=", "OPENCL_VENDOR_PATH=", "ADOPT="+oclgrind); err != nil {
		t.Error(out)
	}
}

func TestOclgrindFindsNothing(t *testing.T) {
	needOclgrind(t)
	t.Parallel()
	checks := []string{"OCLGRIND_DATA_RACES=1", "OCLGRIND_UNIFORM_WRITES=1", "OCLGRIND_CHECK_API=1", "OCLGRIND_MAX_ERRORS=3"}
	if out, err := rerun(t, oclgrind, checks...); err != nil || !strings.HasPrefix(out, "PASS\n") {
		t.Errorf("%v: %s", err, out)
	}
}
