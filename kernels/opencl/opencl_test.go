package opencl

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/samples"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/kerneltest"
	"github.com/gompbench/gompbench/kernels/warp"
	"github.com/gompbench/gompbench/synth"
)

func device(t *testing.T) Device {
	t.Helper()
	d, err := Find("")
	samples.Need(t, "OpenCL", err)
	return d
}

func backend(t *testing.T, o Options) *Backend {
	t.Helper()
	b, err := Open(device(t), o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = b.Close() })
	return b
}

func jobsOf(blocks []gompresso.Block) []Job {
	jobs := make([]Job, len(blocks))
	for i, b := range blocks {
		jobs[i] = Job{Block: b.Block, Out: make([]byte, b.Size)}
	}
	return jobs
}

// compare holds the device to the bytes, the kinds of error and the rounds of package warp.
func compare(t *testing.T, b *Backend, blocks []gompresso.Block, transfers Transfers) {
	t.Helper()
	for _, s := range []kernels.Strategy{kernels.SC, kernels.MRR, kernels.DE, SpillMRR} {
		jobs := jobsOf(blocks)
		if _, err := b.DecodeAll(jobs, Run{Strategy: s, Transfers: transfers}); err != nil {
			t.Fatal(err)
		}
		for i, j := range jobs {
			var reference warp.Decoder
			want := make([]byte, len(j.Out))
			wantErr := reference.Decode(want, j.Block, kernels.Strategy(strings.TrimSuffix(string(s), "-spill")))
			switch {
			case errors.Is(wantErr, kernels.ErrStrategy) && errors.Is(j.Err, kernels.ErrStrategy):
			case !errors.Is(kerneltest.Kind(j.Err), kerneltest.Kind(wantErr)) || j.Err == nil && !bytes.Equal(j.Out, want):
				t.Fatalf("%s, block %d (%v): wrong bytes, or %v for %v", s, i, j.Block.Coding, j.Err, wantErr)
			case j.Err == nil && s != SpillMRR && int64(j.Rounds) != reference.Counters.Rounds:
				t.Fatalf("%s, block %d: %d rounds, want %d", s, i, j.Rounds, reference.Counters.Rounds)
			}
		}
	}
}

func withDamage(blocks []gompresso.Block, times int) []gompresso.Block {
	r := rand.New(rand.NewPCG(1, 1))
	for _, b := range blocks {
		for range times {
			blocks = append(blocks, kerneltest.Damage(b, r))
		}
	}
	return blocks
}

func TestEdgesAndDamage(t *testing.T) {
	b := backend(t, Options{})
	for _, s := range samples.Edges(20 << 10) {
		compare(t, b, kerneltest.Blocks(t, s.Data, gompresso.Options{BlockSize: 20 << 10}), InOut)
	}
	compare(t, b, kerneltest.Blocks(t, synth.Wiki(150<<10, 1), gompresso.Options{CodewordLimit: 12, SubBlock: 3}), InOut)
	r := rand.New(rand.NewPCG(3, 3))
	for range 8 {
		compare(t, b, withDamage([]gompresso.Block{kerneltest.ArbitraryWide(150<<10, r)}, 4), InOut)
	}
	compare(t, b, withDamage(kerneltest.Blocks(t, samples.Mixed(8000, 1), gompresso.Options{}), 100), InOut)
}

func TestCorpus(t *testing.T) {
	for _, s := range samples.Corpus(t) {
		t.Run(s.Name, func(t *testing.T) {
			compare(t, backend(t, Options{}), kerneltest.Blocks(t, s.Data, gompresso.Options{}), InOut)
		})
	}
}

func TestBatchesUnderAMemoryLimit(t *testing.T) {
	b := backend(t, Options{MemoryLimit: 400 << 10})
	blocks := kerneltest.Blocks(t, synth.Wiki(50<<10, 1), gompresso.Options{BlockSize: 8 << 10})
	batches, err := cut(jobsOf(blocks), kernels.SC, b.fits, 1<<30)
	if err != nil || len(batches) < 8 {
		t.Fatalf("%d batches, %v", len(batches), err)
	}
	var largest sizes
	for _, batch := range batches {
		largest = largest.orMore(batch.sizes)
	}
	if used := 2 * (largest.in + largest.scratch + largest.out + largest.results); used > 400<<10 {
		t.Errorf("the buffers take %d bytes", used)
	}
	for _, transfers := range []Transfers{InOut, In, NoTransfer} {
		compare(t, b, blocks, transfers)
	}
	if _, err := b.DecodeAll(jobsOf(kerneltest.Blocks(t, make([]byte, 1<<20), gompresso.Options{})), Run{}); !errors.Is(err, ErrMemory) {
		t.Errorf("a block above the limit gave %v", err)
	}
	s := b.newSession()
	defer s.release()
	if s.buffer(int(b.device.MaxAllocation) + 1<<20); !errors.Is(s.err, ErrMemory) {
		t.Errorf("too large a buffer gave %v", s.err)
	}
}

func TestAsABackendOfTheLibrary(t *testing.T) {
	b, data := backend(t, Options{}), samples.Mixed(40000, 1)
	packed, _ := gompresso.Compress(nil, data, gompresso.Options{BlockSize: 9000})
	if got, err := gompresso.Decompress(nil, packed, gompresso.DecoderOptions{Backend: b, Threads: 3}); err != nil || !bytes.Equal(got, data) {
		t.Errorf("wrong bytes, or %v", err)
	}
	if in, out, err := b.Link(); in <= 0 || out <= 0 || err != nil {
		t.Errorf("the link is %v and %v MB/s, %v", in, out, err)
	}
}

func TestFallingBack(t *testing.T) {
	code := "#ifdef UNBUILDABLE\n#error no such form\n#endif\n" + strings.Replace(source(), "return x[lane];", "return x[lane % WIDTH];", 1)
	forms := []form{{"first", "-DUNBUILDABLE -DWIDTH=32"}, {"narrow", "-DWIDTH=16"}, {"sound", "-DWIDTH=32"}}
	var warnings []string
	b, err := open(device(t), Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }}, code, forms)
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	if b.Name() != "opencl/sound" || len(warnings) != 2 || !strings.Contains(warnings[1], "self-test") {
		t.Errorf("%s after %q", b.Name(), warnings)
	}
	if _, err := open(device(t), Options{}, code, forms[:1]); err == nil || !strings.Contains(err.Error(), "no such form") {
		t.Errorf("a failed build should show its log: %v", err)
	}
}

func TestChoiceOfForm(t *testing.T) {
	for extensions, want := range map[string][]form{
		"cl_khr_fp64 cl_nv_device_attribute_query":       {nvidiaForm, localForm},
		"cl_khr_subgroup_shuffle cl_khr_subgroup_ballot": {subGroupForm, localForm},
		"cl_khr_subgroups cl_khr_subgroup_ballot":        {localForm},
	} {
		if got := formsFor(extensions, "OpenCL 2.1"); !slices.Equal(got, want) {
			t.Errorf("%s: %v", extensions, got)
		}
	}
}

func TestOtherFormsCompile(t *testing.T) {
	clang := samples.Tool(t, "clang-15", "clang")
	for want, flags := range map[string]string{
		"vote.sync.ballot": nvidiaForm.options + " -target nvptx64-nvidia-nvcl -march=sm_70 -Xclang -target-feature -Xclang +ptx60",
		"sub_group_ballot": subGroupForm.options + " -target spir64 -emit-llvm",
	} {
		cmd := exec.CommandContext(t.Context(), clang, strings.Fields("-x cl -Xclang -finclude-default-header -Wall -Werror -S -o - - "+flags)...)
		cmd.Stdin = strings.NewReader(source())
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), want) {
			t.Errorf("%s: %v\n%.2000s", flags, err, out)
		}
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
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestSmallBlocks$")
	cmd.Env = append(append(os.Environ(), "OCL_ICD_VENDORS="+vendors, "GOMPBENCH_NO_SKIP=1"), env...)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// The two tests below run this one again, on other drivers.
func TestSmallBlocks(t *testing.T) {
	code := source()
	blocks := kerneltest.Blocks(t, slices.Concat(synth.Matrix(700, 1), samples.Mixed(500, 4), make([]byte, 900)), gompresso.Options{})
	if remove := os.Getenv("REMOVE"); remove != "" {
		code = strings.Replace(code, remove, "", 1)
	} else {
		blocks = withDamage(blocks, 4)
	}
	b, err := open(device(t), Options{}, code, []form{localForm})
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	compare(t, b, blocks, InOut)
}

func TestNoPlatform(t *testing.T) {
	device(t)
	if out, _ := rerun(t, ""); !strings.Contains(out, "found no platform; install") {
		t.Error(out)
	}
}

func TestOclgrindFindsNothing(t *testing.T) {
	const driver = "/usr/lib/oclgrind/liboclgrind-rt-icd.so"
	device(t)
	_, err := os.Stat(driver)
	samples.Need(t, "Oclgrind", err)
	checks := []string{"OCLGRIND_DATA_RACES=1", "OCLGRIND_UNIFORM_WRITES=1", "OCLGRIND_CHECK_API=1", "OCLGRIND_MAX_ERRORS=3"}
	if out, err := rerun(t, driver, checks...); err != nil || !strings.HasPrefix(out, "PASS\n") {
		t.Errorf("%v: %s", err, out)
	}
	for _, barrier := range []string{"fence(); // between rounds", "barrier(CLK_LOCAL_MEM_FENCE); // after the tables"} {
		if out, _ := rerun(t, driver, append(checks, "REMOVE="+barrier)...); !strings.Contains(out, "data race") {
			t.Errorf("no race was found without %q: %s", barrier, out)
		}
	}
}
