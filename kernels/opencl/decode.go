package opencl

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/gompbench/gompbench/kernels"
)

// A Job is one block to decode.
type Job struct {
	Block kernels.Block
	Out   []byte // as long as the block is uncompressed

	// DecodeAll sets these two.
	Err    error
	Rounds int // in which back-references were copied, over all groups
}

// Transfers says which transfers a time includes: the three of Figure 13.
type Transfers int

// The choices of Transfers.
const (
	InOut      Transfers = iota // the compressed input and the output
	In                          // the input only: the output stays on the device
	NoTransfer                  // the kernels only
)

// A Run says how to decode, and what to time.
type Run struct {
	Strategy  kernels.Strategy
	Transfers Transfers
	Passes    int // how often to do the work; 0 means once
}

// A slot is the device memory of one batch, with the queue that works on it.
type slot struct {
	*session
	queue, in, scratch, out, results handle
}

// DecodeAll decodes the jobs, in batches if they do not fit on the device together. It returns
// the time of all passes, without that of parsing headers and of staging in pinned memory.
// Damage is reported in its job; the error returned is the device's.
func (b *Backend) DecodeAll(jobs []Job, r Run) (elapsed time.Duration, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.context == 0 {
		return 0, errors.New("the OpenCL back end is closed")
	}
	batches, err := cut(jobs, r.Strategy, b.fits, batchTarget(jobs, r.Transfers))
	if err != nil || len(batches) == 0 {
		return 0, err
	}
	s := b.newSession()
	defer s.release()
	var largest sizes
	for _, batch := range batches {
		batch.stage(s)
		largest = largest.orMore(batch.sizes)
	}
	slots := make([]slot, min(len(b.queues), len(batches)))
	for i := range slots {
		slots[i] = slot{s, b.queues[i], s.buffer(largest.in), s.buffer(largest.scratch), s.buffer(largest.out), s.buffer(largest.results)}
		s.scramble(slots[i].queue, slots[i].scratch, largest.scratch)
		s.scramble(slots[i].queue, slots[i].out, largest.out)
		s.scramble(slots[i].queue, slots[i].results, largest.results)
	}
	timed := func(work func()) {
		s.finish()
		start := time.Now()
		for range max(r.Passes, 1) {
			work()
		}
		s.finish()
		elapsed += time.Since(start)
	}

	switch r.Transfers {
	case NoTransfer:
		for _, batch := range batches {
			s.write(slots[0].queue, slots[0].in, batch.in)
			timed(func() { slots[0].decode(batch) })
			slots[0].fetch(batch)
		}
	case In:
		timed(func() { pipeline(slots, batches, false) })
		pipeline(slots, batches, true) // for the bytes
	default:
		timed(func() { pipeline(slots, batches, true) })
	}
	if s.finish(); s.err != nil {
		return 0, s.err
	}
	for _, batch := range batches {
		batch.deliver()
	}
	return elapsed, nil
}

// fits reports whether a batch may be this large. Two are on the device at once, and each
// buffer is as large as any batch needs, so each has a fixed share of the limit.
func (b *Backend) fits(s sizes) bool {
	within := func(size int, eighths int64) bool {
		return int64(size) <= min(b.memory/2/8*eighths, b.device.MaxAllocation, 1<<30)
	}
	return within(s.in+s.results, 2) && within(s.scratch, 4) && within(s.out, 2)
}

// batchTarget returns the output bytes of a batch. Transfers can overlap kernels only
// if there are several, but small ones leave a GPU short of blocks.
func batchTarget(jobs []Job, t Transfers) int {
	if t == NoTransfer {
		return math.MaxInt
	}
	eighth := 0
	for _, j := range jobs {
		eighth += len(j.Out) / 8
	}
	return max(eighth, 16<<20)
}

// pipeline sends the batches to the slots in turn, so that one transfers while the other computes.
func pipeline(slots []slot, batches []*batch, fetch bool) {
	for i, b := range batches {
		s := slots[i%len(slots)]
		s.write(s.queue, s.in, b.in)
		if s.decode(b); fetch {
			s.fetch(b)
		}
		s.do("starting the queue", func() int32 { return cl.flush(s.queue) })
	}
}

func (s slot) fetch(b *batch) {
	s.read(s.queue, s.out, b.out)
	s.read(s.queue, s.results, b.results)
}

// decode starts the kernels for a batch whose input is on the device.
func (s slot) decode(b *batch) {
	p, blocks := &s.backend.program, len(b.jobs)
	if b.tableBits > 0 {
		s.launch(s.queue, p.huffman, blocks, s.in, s.scratch, s.results, localBytes(2*2<<b.tableBits))
	}
	if b.hasPlanes {
		s.launch(s.queue, p.planes, blocks, s.in, s.scratch, s.results)
	}
	strategy := slices.Index([]kernels.Strategy{kernels.SC, kernels.MRR, kernels.DE, SpillMRR}, b.strategy)
	s.launch(s.queue, p.lz77, blocks, s.in, s.scratch, s.results, s.out, uint32(strategy))
	if b.strategy == SpillMRR {
		s.spillRounds(b)
	}
}

// spillRounds runs a kernel a round until no back-reference waits. It asks the device only
// after as many rounds as the longest list needs at the least.
func (s slot) spillRounds(b *batch) {
	k := s.backend.program.spillRound
	for before := uint32(math.MaxUint32); ; {
		s.read(s.queue, s.results, b.results)
		if s.wait(s.queue); s.err != nil {
			return
		}
		var waiting uint32
		for _, r := range b.parseResults() {
			waiting = max(waiting, r.SpillEnd-r.SpillFirst)
		}
		if waiting == 0 {
			return
		}
		if waiting >= before {
			s.err = errors.New("the device makes no progress on the spilled back-references")
			return
		}
		before = waiting
		s.launch(s.queue, k, len(b.jobs), s.in, s.scratch, s.results, s.out)
		for range (waiting - 1) / uint32(k.lanes) {
			s.relaunch(s.queue, k, len(b.jobs))
		}
	}
}
