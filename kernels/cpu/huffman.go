package cpu

import (
	"slices"

	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// A huffmanDecoder decodes a Bit payload. Each Huffman symbol depends on the one before it, so a single
// stream leaves the CPU mostly idle. The decoder therefore divides the sub-blocks into five runs and
// interleaves those. The sub-blocks are contiguous, so their sizes are checked only at the end of each run.
//
// Symbols are first decoded into a buffer, whatever their kind. A second pass splits them into literals,
// match lengths and offsets. The format stores no literal lengths: they follow from the positions of the
// match lengths among the symbols, which are called marks (see countLiterals).
type huffmanDecoder struct {
	isa      *backend
	payload  layout.Bit
	table    lookupTable
	cursors  [runs]cursor
	buffer   symbolBuffer
	runs     [runs]run
	literals []byte
}

// A run is a range of consecutive sub-blocks, with what has been decoded from them so far.
type run struct {
	end       int // in bits
	sequences int // how many it must hold
	done      bool

	symbols, nLiterals, nLengths           int
	literals, matchLengths, marks, offsets []byte
}

func (d *decoder) readBit(payload []byte, size int) (sequences, error) {
	if d.huffman == nil {
		d.huffman = &huffmanDecoder{isa: d.isa}
	}
	h := d.huffman
	b := &h.payload
	if err := b.Parse(payload, size); err != nil {
		return sequences{}, err
	}
	h.cutRuns()
	if err := h.decodeRuns(); err != nil {
		return sequences{}, err
	}

	n := b.Sequences
	seq := sequences{
		literalLengths: resize(&d.literalLengths, n), matchLengths: resize(&d.matchLengths, n)[:0],
		offsets: resize(&d.offsets, 2*n)[:0], literals: resize(&h.literals, b.Literals)[:0],
	}
	for i := range h.runs {
		r := &h.runs[i]
		h.isa.countLiterals(seq.literalLengths[len(seq.matchLengths):][:r.sequences], r.marks)
		seq.matchLengths = append(seq.matchLengths, r.matchLengths[:r.sequences]...)
		seq.offsets = append(seq.offsets, r.offsets[:2*r.sequences]...)
		seq.literals = append(seq.literals, r.literals[:r.nLiterals]...)
	}
	if len(seq.literals) != b.Literals {
		return sequences{}, layout.ErrLiterals
	}
	return seq, nil
}

// cutRuns gives the runs about equal numbers of bits, which evens out their work
// better than equal numbers of sub-blocks do.
func (h *huffmanDecoder) cutRuns() {
	b := &h.payload
	last := len(b.Starts) - 1
	from := 0
	for i := range h.runs {
		to := last
		if i < runs-1 {
			to, _ = slices.BinarySearch(b.Starts, b.Starts[last]/runs*uint32(i+1))
		}
		r := &h.runs[i]
		r.end, r.done = int(b.Starts[to]), false
		r.sequences = min(to*b.SubBlock, b.Sequences) - min(from*b.SubBlock, b.Sequences)
		r.symbols, r.nLiterals, r.nLengths = 0, 0, 0
		// The counts are checked only once per buffer, so each array has room for one extra buffer.
		resize(&r.literals, min(b.Literals, r.end-int(b.Starts[from]))+bufferLength)
		resize(&r.matchLengths, r.sequences+bufferLength)
		resize(&r.marks, r.sequences+bufferLength)[0] = 256 - 2 // as if a sequence had just ended
		resize(&r.offsets, 2*(r.sequences+bufferLength))
		h.cursors[i], h.buffer[i].states[0] = cursor{pos: int(b.Starts[from])}, 0
		from = to
	}
}

// bufferFull is a whole number of refills and of vectors, so that the Go version has no remainder.
const bufferFull = 960

// decodeRuns fills the buffer and empties it into the runs, until all are done.
func (h *huffmanDecoder) decodeRuns() error {
	b := &h.payload
	perRefill := 2
	if h.table.fill(b) <= refillBits {
		perRefill = 3
	}
	for {
		busy := slices.IndexFunc(h.runs[:], func(r run) bool { return !r.done })
		if busy < 0 {
			return nil
		}
		n := 0
		for {
			// Decode only as many symbols as every run has room for, so that the routine needs no checks.
			refills := (bufferFull - n) / perRefill
			for i := range h.runs {
				if h.runs[i].done {
					h.cursors[i] = h.cursors[busy] // a finished run repeats a busy one, and is ignored
				} else {
					refills = min(refills, h.safeRefills(i))
				}
			}
			if refills <= 0 {
				break
			}
			decode := h.isa.decodeSymbols[perRefill-2]
			decode(&h.table, b.Longest, b.Stream, &h.cursors, &h.buffer, n, n+refills*perRefill)
			n += refills * perRefill
		}
		for i := range h.runs {
			if err := h.drain(i, n); err != nil {
				return err
			}
		}
	}
}

// safeRefills returns how many refills run i can take without passing its end or reading past the stream.
func (h *huffmanDecoder) safeRefills(i int) int {
	return (min(h.runs[i].end, 8*len(h.payload.Stream)-64) - h.cursors[i].pos) / refillBits
}

// drain takes the n symbols in a run's buffer, and finishes the run if it is near its end.
func (h *huffmanDecoder) drain(i, n int) error {
	r, c, buffer := &h.runs[i], &h.cursors[i], &h.buffer[i]
	if r.done {
		return nil
	}
	if err := h.split(i, n); err != nil || h.safeRefills(i) > 0 {
		return err
	}
	r.done = true
	if err := h.split(i, c.finish(&h.table, &h.payload, r.end, buffer.values[:], buffer.states[:])); err != nil {
		return err
	}
	if c.pos != r.end || c.state != 0 || r.nLengths != r.sequences {
		return layout.ErrSubBlock
	}
	return nil
}

// split moves n symbols from the buffer to the run.
func (h *huffmanDecoder) split(i, n int) error {
	r, buffer := &h.runs[i], &h.buffer[i]
	whole := n &^ (vector/2 - 1)
	r.add(h.isa.splitSymbols, buffer.values[:whole], buffer.states[:])
	r.add(splitSymbols, buffer.values[whole:n], buffer.states[whole:])
	buffer.states[0] = buffer.states[n]
	switch {
	case r.nLengths > r.sequences:
		return layout.ErrSubBlock
	case r.nLiterals > h.payload.Literals:
		return layout.ErrLiterals
	}
	return nil
}

func (r *run) add(split splitRoutine, values, states []uint16) {
	nOffsets := r.symbols - r.nLiterals - r.nLengths
	literals, lengths := split(values, states,
		r.literals[r.nLiterals:],
		r.matchLengths[r.nLengths:],
		r.marks[1+r.nLengths:],
		r.offsets[2*nOffsets:],
		r.symbols)
	r.symbols, r.nLiterals, r.nLengths = r.symbols+len(values), r.nLiterals+literals, r.nLengths+lengths
}
