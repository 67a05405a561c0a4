package opencl

import (
	"encoding/binary"
	"fmt"

	"github.com/gompbench/gompbench/kernels"
)

// A batch is blocks that are on the device together.
type batch struct {
	jobs     []*Job
	strategy kernels.Strategy
	sizes    sizes

	tableBits        uint32 // 0 unless there is a Bit block
	hasPlanes        bool
	in, out, results []byte // pinned
}

// cut sorts the jobs into batches that fit. One whose headers are damaged gets its error instead.
func cut(jobs []Job, s kernels.Strategy, fits func(sizes) bool, target int) ([]*batch, error) {
	var batches []*batch
	p := placer{spill: s == SpillMRR}
	for i := range jobs {
		j, strategy := &jobs[i], s
		if j.Err, j.Rounds = nil, 0; s != SpillMRR {
			strategy, j.Err = j.Block.Resolve(s)
		}
		if p.next = (sizes{in: aligned(descriptorSize), results: resultSize}); j.Err == nil {
			_, j.Err = p.place(j)
		}
		if j.Err != nil {
			continue
		}
		if !fits(p.next) {
			return nil, fmt.Errorf("%w: a block of %d bytes does not fit; raise the memory limit or use smaller blocks", ErrMemory, len(j.Out))
		}
		n := len(batches) - 1
		if n < 0 || batches[n].strategy != strategy || batches[n].sizes.out >= target || !fits(batches[n].sizes.plus(p.next)) {
			batches, n = append(batches, &batch{strategy: strategy}), n+1
		}
		batches[n].jobs, batches[n].sizes = append(batches[n].jobs, j), batches[n].sizes.plus(p.next)
	}
	return batches, nil
}

// stage fills the batch's pinned input.
func (b *batch) stage(s *session) {
	b.in, b.out, b.results = s.pinned(b.sizes.in), s.pinned(b.sizes.out), s.pinned(b.sizes.results)
	if s.err != nil {
		return
	}
	clear(b.out) // so that its pages exist before anything is timed
	p := placer{in: b.in, next: sizes{in: aligned(descriptorSize) * len(b.jobs)}, spill: b.strategy == SpillMRR}
	descriptors := make([]descriptor, len(b.jobs))
	for i, j := range b.jobs {
		descriptors[i], _ = p.place(j) // cut has seen it succeed
		b.tableBits = max(b.tableBits, descriptors[i].TableBits)
		b.hasPlanes = b.hasPlanes || j.Block.Coding >= kernels.Planes
	}
	p.next.in = 0
	p.put(descriptors)
}

func (b *batch) parseResults() []result {
	results := make([]result, len(b.jobs))
	_, _ = binary.Decode(b.results, binary.LittleEndian, results) // the sizes agree
	return results
}

// deliver gives each job its bytes or its error.
func (b *batch) deliver() {
	out := b.out
	for i, r := range b.parseResults() {
		j := b.jobs[i]
		out, j.Rounds = out[copy(j.Out, out):], int(r.Rounds)
		if j.Err = fmt.Errorf("the device returned the unknown status %d", r.Status); r.Status < uint32(len(statuses)) {
			j.Err = statuses[r.Status]
		}
	}
}
