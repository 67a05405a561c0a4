package payload

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/gompbench/gompbench/gompresso/internal/huffman"
	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

const (
	firstLength   = 256 // the literals come before it
	lengthSymbols = 48
	offsetSymbols = 32

	// Each doubling of a length has 1<<lengthPrecision symbols, and likewise for offsets.
	lengthPrecision = 3
	offsetPrecision = 1
)

// A tree holds the symbol counts of one alphabet, and the Huffman code built from them.
type tree struct {
	counts  [firstLength + lengthSymbols]uint32
	lengths [firstLength + lengthSymbols]uint8
	codes   [firstLength + lengthSymbols]uint16
}

func (t *tree) build(symbols, limit int) {
	huffman.Lengths(t.lengths[:symbols], t.counts[:symbols], limit)
	huffman.Codes(t.codes[:symbols], t.lengths[:symbols])
}

func (t *tree) appendTo(dst []byte, symbols int) []byte {
	for i := 0; i < symbols; i += 2 {
		dst = append(dst, t.lengths[i]|t.lengths[i+1]<<4)
	}
	return dst
}

// AppendBit appends a Bit payload to dst, with subBlock sequences in a sub-block and
// codewords of at most limit bits.
func (e *Encoder) AppendBit(dst []byte, sequences []lz77.Sequence, literals []byte, subBlock, limit int) []byte {
	var first, second tree
	for _, b := range literals {
		first.counts[b]++
	}
	for _, s := range sequences {
		length, _ := classify(uint(s.MatchLength), lengthPrecision)
		offset, _ := classify(uint(s.Offset-1), offsetPrecision)
		first.counts[firstLength+length]++
		second.counts[offset]++
	}
	first.build(firstLength+lengthSymbols, limit)
	second.build(offsetSymbols, limit)

	stream, rest := bitWriter{out: e.scratch[0][:0]}, literals
	e.sizes = e.sizes[:0]
	for sub := range slices.Chunk(sequences, subBlock) {
		start := stream.position()
		for _, s := range sub {
			for _, b := range rest[:s.LiteralLength] {
				stream.write(uint(first.codes[b]), uint(first.lengths[b]))
			}
			rest = rest[s.LiteralLength:]
			stream.writeValue(&first, firstLength, uint(s.MatchLength), lengthPrecision)
			stream.writeValue(&second, 0, uint(s.Offset-1), offsetPrecision)
		}
		e.sizes = append(e.sizes, stream.position()-start)
	}
	e.scratch[0] = stream.finish()

	smallest := slices.Min(e.sizes)
	width := bits.Len(uint(slices.Max(e.sizes) - smallest))
	dst = appendCounts(dst, len(sequences), len(literals), subBlock, smallest, width)
	dst = first.appendTo(dst, firstLength+lengthSymbols)
	sizes := bitWriter{out: second.appendTo(dst, offsetSymbols)}
	for _, size := range e.sizes {
		sizes.write(uint(size-smallest), uint(width))
	}
	return append(sizes.finish(), e.scratch[0]...)
}

// classify returns the symbol of a value, and how many of its low bits follow the symbol.
func classify(v, precision uint) (symbol, extra uint) {
	extra = uint(max(bits.Len(v)-int(precision)-1, 0))
	return extra<<precision + v>>extra, extra
}

// A bitWriter fills bytes from their top bit down.
type bitWriter struct {
	out     []byte
	pending uint64
	count   uint // of the low bits of pending that are not in out yet; below 32
}

func (w *bitWriter) position() int { return 8*len(w.out) + int(w.count) }

// write adds v, which fits in n bits, 32 at most.
func (w *bitWriter) write(v, n uint) {
	w.pending = w.pending<<(n&63) | uint64(v)
	w.count += n
	if w.count >= 32 {
		w.count -= 32
		w.out = binary.BigEndian.AppendUint32(w.out, uint32(w.pending>>(w.count&63)))
	}
}

// writeValue adds a length or an offset, whose symbols begin at first in t.
func (w *bitWriter) writeValue(t *tree, first, v, precision uint) {
	symbol, extra := classify(v, precision)
	w.write(uint(t.codes[first+symbol])<<extra|v&(1<<extra-1), uint(t.lengths[first+symbol])+extra)
}

// finish pads the last byte with zeros and returns them all.
func (w *bitWriter) finish() []byte {
	size := (w.position() + 7) / 8
	w.write(0, 32-w.count)
	return w.out[:size]
}
