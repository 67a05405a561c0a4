package opencl

import (
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"time"

	"github.com/gompbench/gompbench/kernels"
)

// A batch is blocks that are on the device together, for one program.
type batch struct {
	program *program
	jobs    []*Job
	sizes   sizes

	tableBits        uint32 // of Bit
	in, out, results []byte // pinned
}

func (b *batch) add(j *Job, size sizes) { b.jobs, b.sizes = append(b.jobs, j), b.sizes.plus(size) }

// groups yields the items that share each key, in the order in which the keys first appear.
func groups[Item any, Key comparable](items []Item, key func(Item) Key) iter.Seq2[Key, []Item] {
	return func(yield func(Key, []Item) bool) {
		var order []Key
		byKey := map[Key][]Item{}
		for _, item := range items {
			k := key(item)
			if byKey[k] == nil {
				order = append(order, k)
			}
			byKey[k] = append(byKey[k], item)
		}
		for i := 0; i < len(order) && yield(order[i], byKey[order[i]]); i++ { //nolint:revive // yield is the body
		}
	}
}

// variantOf returns the program that decodes a job, and sets its error if there is none.
func (b *Backend) variantOf(j *Job, s kernels.Strategy) variant {
	if j.Err, j.Rounds = nil, 0; s != SpillMRR {
		s, j.Err = j.Block.Resolve(s)
	}
	if j.Block.Coding == kernels.Stored {
		return storedVariant
	}
	return variant{coding: j.Block.Coding, strategy: s, copy: b.options.Copy}
}

// cut sorts the jobs into batches that fit, and returns the time that parsing their headers
// took. A job whose headers are damaged gets its error instead.
func (b *Backend) cut(jobs []*Job, r Run) (batches []*batch, parsing time.Duration, err error) {
	enough := b.enough(jobs, r.Transfers)
	for v, alike := range groups(jobs, func(j *Job) variant { return b.variantOf(j, r.Strategy) }) {
		first, largest, p := len(batches), 0, newPlacer(v)
		for _, j := range alike {
			var size sizes
			if j.Err == nil {
				size, j.Err = p.measure(j)
			}
			if j.Err != nil {
				continue
			}
			if !b.fits(size, r.Transfers) {
				return nil, 0, tooLarge(len(j.Out))
			}
			if n := len(batches) - 1; n < first || enough(batches[n]) || !b.fits(batches[n].sizes.plus(size), r.Transfers) {
				batches = append(batches, new(batch))
			}
			batches[len(batches)-1].add(j, size)
			largest = max(largest, len(j.Out))
		}
		for _, batch := range batches[first:] {
			if batch.program, err = b.ready(v, max(largest, 1)); err != nil {
				return nil, 0, err
			}
		}
		parsing += p.parsing
	}
	return batches, parsing, nil
}

func tooLarge(size int) error {
	return fmt.Errorf("%w: a block of %d bytes does not fit; raise the memory limit or use smaller blocks", ErrMemory, size)
}

// room returns the size of a buffer that may take one part in so many of the memory. Places in
// it have 32 bits.
func (b *Backend) room(parts int) int {
	return int(min(b.memory/int64(parts), b.device.MaxAllocation, 3<<30, math.MaxInt/2))
}

// fits reports whether a batch may be this large. Each buffer of each slot is as large as any
// batch needs, so each has a fixed share of the limit.
func (b *Backend) fits(s sizes, t Transfers) bool {
	return max(s.in+s.results, s.out) <= b.room(4*t.slots()) && s.scratch <= b.room(2*t.slots())
}

// warpsPerUnit is how many a compute unit of most cards holds at once.
const warpsPerUnit = 64

// enough returns whether a batch is to be closed. Transfers can overlap kernels only if there is
// one for each slot, but small ones leave a card short of blocks.
func (b *Backend) enough(jobs []*Job, t Transfers) func(*batch) bool {
	eighth := 0
	for _, j := range jobs {
		eighth += len(j.Out) / 8
	}
	blocks := min(b.device.units*warpsPerUnit, (len(jobs)+slots-1)/slots)
	return func(batch *batch) bool {
		return t != NoTransfer && batch.sizes.out >= max(eighth, 16<<20) && len(batch.jobs) >= blocks
	}
}

// stage fills the batch's pinned input.
func (b *batch) stage(s *session) {
	b.in, b.out, b.results = s.pinned(b.sizes.in), s.pinned(b.sizes.out), s.pinned(b.sizes.results)
	if s.err != nil {
		return
	}
	clear(b.out) // so that its pages exist before anything is timed
	p := newPlacer(b.program.variant)
	p.in, p.next.in = b.in, aligned(descriptorSize)*len(b.jobs)
	descriptors := make([]descriptor, len(b.jobs))
	for i, j := range b.jobs {
		descriptors[i], _ = p.place(j) // cut has seen it succeed
		b.tableBits = max(b.tableBits, descriptors[i].TableBits)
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
		out, j.Rounds = out[outputRoom(copy(j.Out, out)):], int(r.Rounds)
		if j.Err = fmt.Errorf("the unknown status %d", r.Status); r.Status < uint32(len(statuses)) {
			j.Err = statuses[r.Status]
		}
	}
}
