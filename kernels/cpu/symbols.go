package cpu

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// The generators in gen repeat these two constants and the layouts of cursor and symbolBuffer.
const (
	runs         = 5    // decoded at once; there are registers for no more
	bufferLength = 1056 // symbols; not a power of two, so that the runs use different cache sets
)

// A cursor is a run's place in the bit stream, and which tree it reads next.
type cursor struct{ pos, state int }

// A symbolBuffer holds the symbols that each run has decoded. states[i] is the state before symbol i, which
// is offsetState between a match length and its offset, and 0 elsewhere. So a symbol is a length if the state
// after it is not 0, an offset if the state before it is not 0, and otherwise a literal.
type symbolBuffer [runs]struct{ values, states [bufferLength]uint16 }

// refillBits is how many bits a symbolRoutine may use between two refills. A refill
// reads the 8 bytes from a cursor on.
const refillBits = 56

// A symbolRoutine decodes symbols from to to-1 of every run.
type symbolRoutine func(
	table *lookupTable, width int, stream []byte, cursors *[runs]cursor, out *symbolBuffer, from, to int,
)

func decodeSymbols(
	table *lookupTable, width int, stream []byte, cursors *[runs]cursor, out *symbolBuffer, from, to int,
) {
	for i := from; i < to; i++ {
		for r := range cursors {
			c := &cursors[r]
			out[r].values[i] = c.decode(table, width, binary.BigEndian.Uint64(stream[c.pos>>3:])<<(c.pos&7))
			out[r].states[i+1] = uint16(c.state)
		}
	}
}

// decode moves c past the symbol at the top of bits, and returns its value.
func (c *cursor) decode(table *lookupTable, width int, bits uint64) uint16 {
	e := &table[c.state+int(bits>>((64-width)&63))]
	c.pos, c.state = c.pos+int(e.bits), int(e.next)
	return uint16(bits>>(e.down&63)) + e.adjust
}

// finish decodes the few symbols before end into a run's buffer, and returns their number.
func (c *cursor) finish(table *lookupTable, b *layout.Bit, end int, values, states []uint16) (n int) {
	for ; c.pos < end; n++ {
		values[n] = c.decode(table, b.Longest, layout.Peek(b.Stream, c.pos))
		states[n+1] = uint16(c.state)
	}
	return n
}

// A splitRoutine separates the symbols by kind, and returns how many were literals and how many were lengths.
// For each length it also writes a mark: its index among the symbols plus firstMark, modulo 256. It may write
// up to a vector too many of each kind.
type splitRoutine func(
	values, states []uint16, literals, matchLengths, marks, offsets []byte, firstMark int,
) (nLiterals, nLengths int)

func splitSymbols(
	values, states []uint16, literals, matchLengths, marks, offsets []byte, firstMark int,
) (nLiterals, nLengths int) {
	offsetBytes := 0
	for i, v := range values {
		isOffset, isLength := int(states[i]&1), int(states[i+1]&1)
		literals[nLiterals], matchLengths[nLengths], marks[nLengths] = byte(v), byte(v), byte(firstMark+i)
		binary.LittleEndian.PutUint16(offsets[offsetBytes:], v)
		nLiterals += 1 - isOffset - isLength
		nLengths += isLength
		offsetBytes += 2 * isOffset
	}
	return nLiterals, nLengths
}

// countLiterals sets dst[i] to the number of literals between marks i and i+1: all the
// symbols between two lengths but one, which is an offset. The assembly rounds len(dst)
// up to whole vectors.
func countLiterals(dst, marks []byte) {
	for i := range dst {
		dst[i] = marks[i+1] - marks[i] - 2
	}
}
