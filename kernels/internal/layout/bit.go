package layout

import (
	"encoding/binary"
	"fmt"

	"github.com/gompbench/gompbench/kernels"
)

// The two alphabets of a Bit payload.
const (
	Literals      = 256 // the first symbols of the literal/length tree
	LengthSymbols = 48  // the rest of that tree
	OffsetSymbols = 32

	// MaxCodeword is the longest codeword, in bits.
	MaxCodeword = 12
)

const (
	maxSubBlock     = 1 << 16 // sequences
	maxSubBlockBits = 1<<28 - 1
	maxSizeWidth    = 28
	maxStreamBytes  = 1 << 27 // keeps a bit position within an int32
)

// ErrSubBlock is the error for a sub-block that does not hold its sequences in
// exactly its stated bits.
var ErrSubBlock = fmt.Errorf("%w: a sub-block's contents do not match its stated size", kernels.ErrCode)

// ErrSizes is the error for sub-block sizes that are not those of the bit stream.
var ErrSizes = fmt.Errorf("%w: the sub-block sizes do not add up to the size of the bit stream", kernels.ErrLayout)

// ErrLiterals is the error for a bit stream with the wrong number of literals.
var ErrLiterals = fmt.Errorf("%w: the number of literals differs from the stated count", kernels.ErrCode)

// Bit is a payload of Gompresso/Bit in sub-blocks ("Bit payload" in docs/format.md).
type Bit struct {
	Sequences, Literals int
	SubBlock            int // sequences in each sub-block but the last

	// The codeword length of each symbol, 0 if unused. Both codes are complete.
	LiteralLengthTree [Literals + LengthSymbols]uint8
	OffsetTree        [OffsetSymbols]uint8
	Longest           int // the longest codeword of either

	// Sizes holds the size in bits of each sub-block, minus Smallest, in fields of Width bits.
	Sizes           []byte
	Smallest, Width int
	// Starts holds the bit position of each sub-block in Stream, then that of the end.
	Starts []uint32
	Stream []byte

	TreeBytes int // the bytes of the payload that hold the two trees
}

// Parse fills b from the payload of a block of size uncompressed bytes. It reuses
// the memory of b.Starts.
func (b *Bit) Parse(payload []byte, size int) error {
	if err := b.ParseHeader(payload, size); err != nil {
		return err
	}
	b.Starts = append(b.Starts[:0], 0)
	var end int64
	for i := range (b.Sequences + b.SubBlock - 1) / b.SubBlock {
		aboveSmallest := Peek(b.Sizes[:cap(b.Sizes)], i*b.Width) >> (64 - b.Width)
		end += int64(b.Smallest) + int64(aboveSmallest)
		b.Starts = append(b.Starts, uint32(end))
	}
	if (end+7)/8 != int64(len(b.Stream)) || len(b.Stream) > maxStreamBytes {
		return fmt.Errorf("%w: they total %d bits, and the stream has %d bytes", ErrSizes, end, len(b.Stream))
	}
	return nil
}

// ParseHeader is Parse without Starts, and so takes no longer for a larger block.
func (b *Bit) ParseHeader(payload []byte, size int) error {
	c := cursor{rest: payload}
	b.Sequences = c.count(size, "number of sequences")
	b.Literals = c.count(size, "number of literals")
	b.SubBlock = c.count(maxSubBlock, "sub-block length")
	b.Smallest = c.count(maxSubBlockBits, "smallest sub-block size")
	b.Width = c.count(maxSizeWidth, "width of a sub-block size")
	if b.SubBlock == 0 {
		c.fail("the sub-block length is 0")
		return c.err
	}
	subBlocks := (b.Sequences + b.SubBlock - 1) / b.SubBlock
	first := c.take(len(b.LiteralLengthTree)/2, "literal/length tree")
	second := c.take(len(b.OffsetTree)/2, "offset tree")
	b.Sizes = c.take((subBlocks*b.Width+7)/8, "sub-block sizes")
	if c.err != nil {
		return c.err
	}
	b.Stream, b.TreeBytes = c.rest, len(first)+len(second)
	b.Longest = 0
	if err := b.readTree(b.LiteralLengthTree[:], first, "literal/length"); err != nil {
		return err
	}
	return b.readTree(b.OffsetTree[:], second, "offset")
}

// readTree unpacks the 4-bit codeword lengths and checks that they make a complete prefix code (Kraft's sum
// is exactly 1). A decoder's look-up table then has an entry for every bit pattern.
func (b *Bit) readTree(lengths []uint8, packed []byte, name string) error {
	space := 0
	for i := range lengths {
		n := packed[i/2] >> (i % 2 * 4) & 15
		if n > MaxCodeword {
			return fmt.Errorf("%w: the %s tree has a codeword of %d bits, and the limit is %d",
				kernels.ErrCode, name, n, MaxCodeword)
		}
		if n > 0 {
			space += 1 << (MaxCodeword - n)
		}
		lengths[i] = n
		b.Longest = max(b.Longest, int(n))
	}
	if space != 1<<MaxCodeword {
		return fmt.Errorf("%w: the %s tree is not a complete prefix code", kernels.ErrCode, name)
	}
	return nil
}

// Peek returns at least 57 bits of stream, starting at bit position pos, with the first in the most
// significant bit. Bits past the end are 0.
func Peek(stream []byte, pos int) uint64 {
	if at := pos >> 3; at+8 <= len(stream) {
		return binary.BigEndian.Uint64(stream[at:]) << (pos & 7)
	}
	var tail [8]byte
	copy(tail[:], stream[min(pos>>3, len(stream)):])
	return binary.BigEndian.Uint64(tail[:]) << (pos & 7)
}

// FirstCodes returns the canonical codeword of the first symbol of each length.
// Later symbols of a length count up from it.
func FirstCodes(lengths []uint8) (first [MaxCodeword + 1]int) {
	var count [MaxCodeword + 1]int
	for _, n := range lengths {
		count[n]++
	}
	for n := 2; n <= MaxCodeword; n++ {
		first[n] = (first[n-1] + count[n-1]) << 1
	}
	return first
}

// LengthClass returns the least match length of a length symbol, counted from 0,
// and the number of extra bits that are added to it.
func LengthClass(symbol int) (base, extra int) { return class(symbol, 3) }

// OffsetClass is LengthClass for an offset symbol.
func OffsetClass(symbol int) (base, extra int) {
	base, extra = class(symbol, 1)
	return base + 1, extra
}

// class returns the least value of a symbol and its number of extra bits. As in DEFLATE, small values have a
// symbol each, and after that each power of two is divided among 1<<precision symbols.
func class(symbol, precision int) (base, extra int) {
	extra = max(symbol>>precision-1, 0)
	return (symbol - extra<<precision) << extra, extra
}
