package warp

import (
	"slices"

	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// An entry of a look-up table names the codeword that its index begins with.
type entry struct{ symbol, bits uint16 }

// lookupTable builds the table of 2^width entries for a canonical Huffman tree.
func lookupTable(table []entry, lengths []uint8, width int) []entry {
	table = slices.Grow(table[:0], 1<<width)[:1<<width]
	next := layout.FirstCodes(lengths)
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		free := width - int(n)
		for i := range 1 << free {
			table[next[n]<<free+i] = entry{uint16(symbol), uint16(n)}
		}
		next[n]++
	}
	return table
}

// A bitReader is one lane's place in the bit stream.
type bitReader struct {
	stream     []byte
	pos, width int
}

func (r *bitReader) bits(n int) int {
	v := layout.Peek(r.stream, r.pos) >> (64 - n)
	r.pos += n
	return int(v)
}

// symbol decodes a codeword with a single look-up.
func (r *bitReader) symbol(table []entry) int {
	e := table[layout.Peek(r.stream, r.pos)>>(64-r.width)]
	r.pos += int(e.bits)
	return int(e.symbol)
}

// readBit is "Huffman Decoding" of section III-B. The paper gives each sub-block to a lane. The sub-blocks
// are independent, so decoding them one after another gives the same result.
func (d *Decoder) readBit(payload []byte, size int) error {
	b := &d.bit
	if err := b.Parse(payload, size); err != nil {
		return err
	}
	d.table[0] = lookupTable(d.table[0], b.LiteralLengthTree[:], b.Longest)
	d.table[1] = lookupTable(d.table[1], b.OffsetTree[:], b.Longest)
	for i, end := range b.Starts[1:] {
		r := bitReader{b.Stream, int(b.Starts[i]), b.Longest}
		for range min(b.SubBlock, b.Sequences-i*b.SubBlock) {
			if err := d.readSequence(&r, int(end)); err != nil {
				return err
			}
		}
		if r.pos != int(end) {
			return layout.ErrSubBlock
		}
	}
	if len(d.tokens.literals) != b.Literals {
		return layout.ErrLiterals
	}
	return nil
}

// readSequence reads literals up to a length symbol, and then an offset.
func (d *Decoder) readSequence(r *bitReader, end int) error {
	for literals := 0; r.pos < end; literals++ {
		if literals > 255 {
			return layout.ErrLiterals
		}
		symbol := r.symbol(d.table[0])
		if symbol < layout.Literals {
			d.tokens.literals = append(d.tokens.literals, byte(symbol))
			continue
		}
		length, extra := layout.LengthClass(symbol - layout.Literals)
		length += r.bits(extra)
		offset, extra := layout.OffsetClass(r.symbol(d.table[1]))
		offset += r.bits(extra)
		d.tokens.sequences = append(d.tokens.sequences, kernels.Sequence{
			LiteralLength: uint8(literals),
			MatchLength:   uint8(length),
			Offset:        uint32(uint16(offset)), // 65536 becomes 0, and both are invalid
		})
		return nil
	}
	return layout.ErrSubBlock
}
