package opencl

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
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
	b, err := openAltered(t, o, func(*Backend) {})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// openAltered opens the device after a change to its back end.
func openAltered(t *testing.T, o Options, alter func(*Backend)) (*Backend, error) {
	t.Helper()
	b, err := newBackend(device(t), o)
	if err != nil {
		t.Fatal(err)
	}
	alter(b)
	t.Cleanup(func() { _ = b.Close() })
	return b, b.open()
}

// compress compresses data, and fails the test on an error.
func compress(t *testing.T, data []byte, o gompresso.Options) []byte {
	t.Helper()
	packed, err := gompresso.Compress(nil, data, o)
	if err != nil {
		t.Fatal(err)
	}
	return packed
}

// replacing returns an edit of the kernels' source. It fails the test if the text to replace is no longer there.
func replacing(t *testing.T, text, with string) func(string) string {
	hasText := func(key programKey) bool { return strings.Contains(key.source(localMemoryVariant), text) }
	if !slices.ContainsFunc(programKeys(), hasText) {
		t.Fatalf("no kernel has %q", text)
	}
	return strings.NewReplacer(text, with).Replace
}

// eachCopy runs a test under both ways of copying.
func eachCopy(t *testing.T, test func(*testing.T, *Backend)) {
	for _, way := range copies {
		t.Run(string(way), func(t *testing.T) {
			t.Parallel()
			test(t, backend(t, Options{Copy: way}))
		})
	}
}

func jobsOf(blocks []gompresso.Block) []Job {
	jobs := make([]Job, len(blocks))
	for i, b := range blocks {
		jobs[i] = Job{Block: b.Block, Out: make([]byte, b.Size)}
	}
	return jobs
}

// compare checks, under every strategy, that the device gives the same bytes, kinds of error and rounds as package
// warp.
func compare(t *testing.T, b *Backend, blocks []gompresso.Block, transfers Transfers) {
	t.Helper()
	for _, s := range strategies {
		if err := difference(b, blocks, Run{Strategy: s, Transfers: transfers}); err != nil {
			t.Fatal(err)
		}
	}
}

// difference returns the first way in which the device's decoding differs from that of package warp.
func difference(b *Backend, blocks []gompresso.Block, r Run) error {
	jobs, s := jobsOf(blocks), r.Strategy
	if _, err := b.DecodeAll(jobs, r); err != nil {
		return err
	}
	for i, j := range jobs {
		var reference warp.Decoder
		want := make([]byte, len(j.Out))
		wantErr := reference.Decode(want, j.Block, kernels.Strategy(strings.TrimSuffix(string(s), "-spill")))
		switch {
		case errors.Is(wantErr, kernels.ErrStrategy) && errors.Is(j.Err, kernels.ErrStrategy):
		case !errors.Is(kerneltest.Kind(j.Err), kerneltest.Kind(wantErr)):
			return fmt.Errorf("%s, block %d (%v): got %q, want %q",
				s, i, j.Block.Coding, fmt.Sprint(j.Err), fmt.Sprint(wantErr))
		case j.Err == nil && !bytes.Equal(j.Out, want):
			return fmt.Errorf("%s, block %d (%v): wrong bytes", s, i, j.Block.Coding)
		case j.Err == nil && s != SpillMRR && int64(j.Rounds) != reference.Counters.Rounds:
			return fmt.Errorf("%s, block %d: %d rounds, want %d", s, i, j.Rounds, reference.Counters.Rounds)
		}
	}
	return nil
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

// edgesAndDamage returns awkward blocks of every coding, and damaged copies of some.
func edgesAndDamage(t *testing.T) (blocks []gompresso.Block) {
	for _, s := range samples.Edges(20 << 10) {
		blocks = append(blocks, kerneltest.Blocks(t, s.Data, gompresso.Options{BlockSize: 20 << 10})...)
	}
	longCodewords := gompresso.Options{CodewordLimit: 12, SubBlock: 3}
	blocks = append(blocks, kerneltest.Blocks(t, synth.Wiki(150<<10, 1), longCodewords)...)
	blocks = append(blocks, withDamage(kerneltest.Blocks(t, samples.Mixed(8000, 1), gompresso.Options{}), 100)...)
	for i, r := 0, rand.New(rand.NewPCG(3, 3)); i < 16; i++ {
		block := kerneltest.Arbitrary(kernels.Byte+kernels.Coding(i%4), 100<<10, i >= 8, r)
		blocks = append(blocks, withDamage([]gompresso.Block{block}, 2)...)
	}
	return blocks
}

func TestEdgesAndDamage(t *testing.T) {
	blocks := edgesAndDamage(t)
	eachCopy(t, func(t *testing.T, b *Backend) { compare(t, b, blocks, InOut) })
}

func TestCorpus(t *testing.T) {
	var blocks []gompresso.Block
	for _, s := range samples.Corpus(t) {
		blocks = append(blocks, kerneltest.Blocks(t, s.Data[:min(len(s.Data), corpusPrefix)], gompresso.Options{})...)
	}
	eachCopy(t, func(t *testing.T, b *Backend) { compare(t, b, blocks, InOut) })
}

// corpusPrefix is how much of each file is decoded, which is slow on a CPU.
const corpusPrefix = 1100 << 10

func TestBatchesUnderAMemoryLimit(t *testing.T) {
	const limit = 600 << 10
	b := backend(t, Options{MemoryLimit: limit})
	blocks := kerneltest.Blocks(t, synth.Wiki(50<<10, 1), gompresso.Options{BlockSize: 8 << 10})
	batches, _, err := b.makeBatches(pointers(jobsOf(blocks)), Run{Strategy: kernels.SC})
	if err != nil || len(batches) < 8 {
		t.Fatalf("%d batches, %v", len(batches), err)
	}
	var largest sizes
	for _, batch := range batches {
		largest = largest.max(batch.sizes)
	}
	if used := slots * (largest.in + largest.scratch + largest.out + largest.results); used > limit {
		t.Errorf("the buffers take %d bytes", used)
	}
	for _, transfers := range []Transfers{InOut, In, NoTransfer} {
		compare(t, b, blocks, transfers)
	}
	large := kerneltest.Blocks(t, make([]byte, 1<<20), gompresso.Options{})
	if _, err := b.DecodeAll(jobsOf(large), Run{}); !errors.Is(err, ErrMemory) {
		t.Errorf("a block above the limit gave %v", err)
	}
	s := b.newSession()
	defer s.release()
	s.buffer(int(b.device.MaxAllocation) + 1<<20)
	if !errors.Is(s.err, ErrMemory) {
		t.Errorf("too large a buffer gave %v", s.err)
	}
}

func TestOutputOfTheCapacityIsOnTheDeviceAtOnce(t *testing.T) {
	b := backend(t, Options{MemoryLimit: 2 << 20})
	for _, transfers := range []Transfers{InOut, NoTransfer} {
		size := int(b.Capacity(transfers))
		for data, fits := range map[int]bool{size: true, 2 * size: false} {
			options := gompresso.Options{Coding: gompresso.Byte, BlockSize: 8 << 10}
			blocks, err := gompresso.Blocks(compress(t, synth.Wiki(data, 1), options))
			if err != nil {
				t.Fatal(err)
			}
			batches, _, err := b.makeBatches(pointers(jobsOf(blocks)), Run{Strategy: kernels.SC, Transfers: transfers})
			if err != nil || (len(batches) <= transfers.slots()) != fits {
				t.Errorf("%d bytes make %d batches for %d slots, %v", data, len(batches), transfers.slots(), err)
			}
		}
	}
}

func pointers(jobs []Job) (all []*Job) {
	for i := range jobs {
		all = append(all, &jobs[i])
	}
	return all
}

func TestBatchesFillACard(t *testing.T) {
	b, out := &Backend{&state{device: Device{units: 15}}}, make([]byte, 2<<20)
	for blockSize, want := range map[int]int{256 << 10: 960, 2 << 20: 159, 32 << 10: 3815} {
		jobs := slices.Repeat([]*Job{{Out: out[:blockSize]}}, 1e9/blockSize+1)
		first := new(batch)
		for isFull := b.batchIsFull(jobs, InOut); !isFull(first); {
			first.add(jobs[0], sizes{out: blockSize})
		}
		if len(first.jobs) != want {
			t.Errorf("a batch of 1 GB in blocks of %d has %d of them, want %d", blockSize, len(first.jobs), want)
		}
	}
}

func TestAsABackendOfTheLibrary(t *testing.T) {
	b, data := backend(t, Options{}), samples.Mixed(40000, 1)
	packed := compress(t, data, gompresso.Options{BlockSize: 9000})
	got, err := gompresso.Decompress(nil, packed, gompresso.DecoderOptions{Backend: b, Threads: 3})
	if err != nil || !bytes.Equal(got, data) {
		t.Errorf("wrong bytes, or %v", err)
	}
	if in, out, err := b.Link(); in <= 0 || out <= 0 || err != nil {
		t.Errorf("the link is %v and %v MB/s, %v", in, out, err)
	}
}
