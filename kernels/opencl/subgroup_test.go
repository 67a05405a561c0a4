package opencl

// The tests in this file execute the kernel variants that graphics cards use, on drivers that run on a CPU.

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/kerneltest"
)

var everyProgram = flag.Bool("every-program", false, "test every program on each driver, not a seeded part of them")

// installed returns the path of a file that scripts/install-drivers.sh installs.
func installed(t *testing.T, name string) string {
	t.Helper()
	dir := os.Getenv("GOMPBENCH_DRIVERS")
	path := filepath.Join(dir, name)
	_, err := os.Stat(path)
	if dir == "" {
		err = errors.New("GOMPBENCH_DRIVERS is not set")
	}
	samples.Need(t, "the drivers that make test-devices describes", err)
	return path
}

func intelDriver(t *testing.T) string { return installed(t, "intel/etc/OpenCL/vendors") }
func pocl7Driver(t *testing.T) string { return installed(t, "pocl7/etc/OpenCL/vendors") }

// onDriver runs a test's body in a child process that sees only one driver, because the loader reads its list of
// drivers once. The driver is a library or a folder of .icd files. It returns what the child printed.
func onDriver(t *testing.T, driver string, body func(), env ...string) string {
	t.Helper()
	const childVariable = "GOMPBENCH_TEST_ON_DRIVER"
	if os.Getenv(childVariable) != "" {
		body()
		if t.Failed() {
			t.FailNow()
		}
		t.SkipNow() // what follows the call is for the parent
	}
	pattern := "^" + strings.ReplaceAll(t.Name(), "/", "$/^") + "$"
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run="+pattern, "-test.timeout=50m",
		fmt.Sprint("-every-program=", *everyProgram))
	cmd.Env = slices.Concat(os.Environ(), env, []string{
		childVariable + "=1", "GOMPBENCH_NO_SKIP=1", "OCL_ICD_VENDORS=" + driver, "OCL_ICD_FILENAMES=",
	})
	printed, err := cmd.CombinedOutput()
	var lines []string
	for line := range strings.Lines(string(printed)) {
		if text := strings.TrimSpace(line); !strings.HasPrefix(text, "=== ") && !strings.HasPrefix(text, "--- ") {
			lines = append(lines, line)
		}
	}
	out := strings.Join(lines, "")
	if err != nil || !strings.Contains(string(printed), "--- SKIP: "+t.Name()+" ") {
		t.Fatalf("on %s: %v\n%.6000s", driver, err, out)
	}
	summary, _, _ := strings.Cut(strings.TrimSpace(out), "\n")
	t.Log(summary)
	return out
}

// A target is a kernel variant that a test insists on, and how to make a driver run it.
type target struct {
	want     kernelVariant
	variants []kernelVariant     // to try, in place of the device's own
	edit     func(string) string // of the source
}

// open opens the device and fails if it has not settled on the wanted variant. From then on there is no variant to
// fall back on, so a program that fails its self-test is an error.
func (g target) open(t *testing.T, way Copy, selfTestSize int) (*Backend, error) {
	t.Helper()
	b, err := openAltered(t, Options{Copy: way}, func(b *Backend) {
		b.minSelfTestSize = selfTestSize
		if g.variants != nil {
			b.variants = g.variants
		}
		if g.edit != nil {
			b.edit = g.edit
		}
	})
	if err != nil {
		return nil, err
	}
	if got := b.variants[0]; got.name != g.want.name || got.warps != g.want.warps {
		return nil, fmt.Errorf("the device chose the %v, not the %v", got, g.want)
	}
	b.variants = b.variants[:1]
	return b, nil
}

func withOneWarp(v kernelVariant) kernelVariant {
	v.warps = 1
	return v
}

// subGroupsOf returns a prefix for the source that makes Intel's compiler give every kernel sub-groups of this width.
func subGroupsOf(lanes int) string {
	return fmt.Sprintf(`#undef cl_intel_required_subgroup_size
#define reqd_work_group_size(x, y, z) reqd_work_group_size(x, y, z), intel_reqd_sub_group_size(%d)
`, lanes)
}

// nvidiaOnIntel is the nvidia variant with a sub-group call for each PTX instruction.
func nvidiaOnIntel(t *testing.T) target {
	v := nvidiaVariant
	v.options += " -cl-std=CL3.0"
	edit := func(code string) string { return subGroupsOf(kernels.WarpSize) + withoutPTX(t, code) }
	return target{want: v, variants: []kernelVariant{v}, edit: edit}
}

// decoders returns the decoding programs to test. Without -every-program that is one for each strategy and way of
// copying, in which every coding meets both ways. Each seed pairs the codings with the strategies differently.
func decoders(seed int) (chosen []programKey) {
	for _, key := range programKeys() {
		turn := slices.Index(strategies, key.strategy) + 2*slices.Index(copies, key.copy) + seed
		if key.file == "" && (*everyProgram || key.coding == kernels.Byte+kernels.Coding(turn%4)) {
			chosen = append(chosen, key)
		}
	}
	return chosen
}

// check compares the target's decoding programs with package warp, and its search with the CPU's.
func (g target) check(t *testing.T, programs []programKey, blocks []gompresso.Block, selfTestSize int) {
	t.Helper()
	for _, way := range copies {
		b, err := g.open(t, way, selfTestSize)
		if err != nil {
			t.Fatal(err)
		}
		for _, key := range programs {
			if key.copy != way {
				continue
			}
			if err := difference(b, withCoding(blocks, key.coding), Run{Strategy: key.strategy}); err != nil {
				t.Errorf("%v: %v", key, err)
			} else if b.programs[key] == nil {
				t.Errorf("%v: no block used it", key)
			}
		}
		if way == ByLane {
			checkSearchAndStored(t, b, selfTestSize/8)
			t.Logf("%s %s: the %v, %d decoding programs",
				b.device.Platform, b.device.Driver, b.variants[0], len(programs))
		}
	}
}

func withCoding(blocks []gompresso.Block, coding kernels.Coding) []gompresso.Block {
	return slices.DeleteFunc(slices.Clone(blocks), func(b gompresso.Block) bool { return b.Coding != coding })
}

func checkSearchAndStored(t *testing.T, b *Backend, blockSize int) {
	t.Helper()
	blockSize = min(blockSize, 16<<10)
	stored := kerneltest.Arbitrary(kernels.Stored, blockSize, false, rand.New(rand.NewPCG(1, 1)))
	blocks := slices.Repeat([]gompresso.Block{stored}, maxWarps+1)
	if err := difference(b, blocks, Run{Strategy: kernels.SC}); err != nil {
		t.Error(err)
	}
	data := samples.Mixed(4*blockSize+77, 1) // one block for each warp of a work-group, and one more
	for _, o := range []gompresso.Options{
		{Strategy: kernels.SC, Ties: gompresso.Oldest, Window: 100},
		{Strategy: kernels.DE, Ties: gompresso.Nearest},
	} {
		o.Preset, o.BlockSize = gompresso.Paper, blockSize
		sameAsOnTheCPU(t, b, data, o)
	}
}

// checkOn checks a target on a driver. With -every-program it has all the blocks of TestEdgesAndDamage.
func (g target) checkOn(t *testing.T, driver string, programs []programKey) {
	t.Helper()
	onDriver(t, driver, func() {
		if *everyProgram {
			g.check(t, programs, edgesAndDamage(t), minSelfTestSize)
		} else {
			g.check(t, programs, fewEdgesAndDamage(t), 16<<10)
		}
	})
}

func fewEdgesAndDamage(t *testing.T) []gompresso.Block {
	blocks := withDamage(kerneltest.Blocks(t, samples.Mixed(3000, 1), gompresso.Options{}), 25)
	for _, s := range samples.Edges(4 << 10) {
		blocks = append(blocks, kerneltest.Blocks(t, s.Data, gompresso.Options{BlockSize: 4 << 10})...)
	}
	r := rand.New(rand.NewPCG(3, 3))
	for coding := kernels.Byte; coding <= kernels.Wide; coding++ {
		for _, de := range []bool{false, true} {
			blocks = append(blocks, kerneltest.Arbitrary(coding, 70<<10, de, r))
		}
	}
	return blocks
}

func TestSubGroupsOf32(t *testing.T) {
	t.Parallel()
	target{want: subGroupVariant}.checkOn(t, intelDriver(t), decoders(0))
}

// AMD's cards have 64 lanes and no ballot. The probe must see the width, and choose work-groups of one warp.
func TestSubGroupsOf64WithoutBallot(t *testing.T) {
	t.Parallel()
	const noBallot = "#undef cl_khr_subgroup_ballot\n#define sub_group_ballot this_device_has_no_ballot\n"
	edit := func(code string) string { return noBallot + subGroupsOf(64) + code }
	programs := decoders(1)
	if !*everyProgram { // Intel's compiler is several times slower at this width
		programs = []programKey{
			{coding: kernels.Bit, strategy: kernels.MRR, copy: ByWarp},
			{coding: kernels.Byte, strategy: kernels.SC, copy: ByLane},
		}
	}
	target{want: withOneWarp(subGroupVariant), edit: edit}.checkOn(t, intelDriver(t), programs)
}

func TestNvidiaLogic(t *testing.T) {
	t.Parallel()
	nvidiaOnIntel(t).checkOn(t, intelDriver(t), decoders(2))
}

// PoCL's sub-groups cannot take different paths. The probe must see that, and choose work-groups of one warp.
func TestPoCL7FallsBackToOneWarp(t *testing.T) {
	t.Parallel()
	target{want: withOneWarp(subGroupVariant)}.checkOn(t, pocl7Driver(t), decoders(3))
}

// The fault is in the shuffle, which only the nvidia variant's prefix sum uses to read from the lane 16 places back.
func TestABrokenNvidiaPrefixSumIsCaught(t *testing.T) {
	t.Parallel()
	onDriver(t, intelDriver(t), func() {
		const fault = "#define sub_group_shuffle(value, lane) " +
			"sub_group_shuffle(value, (lane) + (get_sub_group_local_id() == 31 && (lane) == 15))\n"
		correct := nvidiaOnIntel(t)
		broken := correct
		broken.edit = func(code string) string { return fault + correct.edit(code) }
		_, err := broken.open(t, ByLane, minSelfTestSize)
		if err == nil || !strings.Contains(err.Error(), "self-test") {
			t.Errorf("got %v, want a failed self-test", err)
		}
	})
}
