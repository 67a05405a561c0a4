// Package lz4de is the compressor of the paper's Figure 11: LZ4 with Dependency Elimination (DE).
//
// Like the LZ4 library, it parses greedily, with one hash table lookup per position, and writes
// standard LZ4 blocks. A GPU would decode 32 sequences at once, one per lane. With DE, no match
// reads bytes that a match of the same group of 32 writes, so all 32 can be copied in one round.
// The compressor ensures this by keeping a match's source below the warp high-water mark, which is
// the position at which the group starts, or within the sequence's own literals.
//
// The hash table normally holds the latest position of each word, which is often above the mark
// and so unusable. The paper's "minimal staleness" keeps older entries for longer.
package lz4de

import (
	"encoding/binary"
	"math/bits"
)

const (
	minMatch  = 4
	maxOffset = 1<<16 - 1
	tableBits = 12 // 16 KiB, the size of the library's
	groupSize = 32

	// The LZ4 block format ends with 5 literals, and no match starts in the last 12 bytes.
	lastLiterals, lastMatchStart = 5, 12
)

// A Compressor holds the hash table.
type Compressor struct {
	// DE keeps each back-reference from reading what another of its group of 32 writes.
	DE bool
	// Staleness is the paper's minimal staleness: an entry of the table is replaced only
	// once it is more than this far behind.
	Staleness int

	table [1 << tableBits]int32
}

// Append appends the LZ4 block of src to dst.
func (c *Compressor) Append(dst, src []byte) []byte {
	clear(c.table[:])
	// anchor is where the pending literals start, and warpHWM is the warp high-water mark.
	anchor, warpHWM, sequences, misses := 0, 0, 0, 0
	for pos := 1; pos+lastMatchStart < len(src); {
		word := binary.LittleEndian.Uint32(src[pos:])
		from := c.exchange(word, pos)

		if binary.LittleEndian.Uint32(src[from:]) != word || pos-from > maxOffset {
			pos += 1 + misses>>6 // after every 64 misses, take longer steps
			misses++
			continue
		}

		// The match's source must lie between floor and ceiling. With DE, that is below the
		// mark or within the sequence's own literals, which are written before any match.
		// Without the second choice, the first group, whose mark is 0, could have no match.
		floor, ceiling := 0, len(src)
		if c.DE {
			ceiling = warpHWM
			if from >= anchor {
				floor, ceiling = anchor, pos
			}
			if from+minMatch > ceiling {
				pos++
				continue
			}
		}
		end := pos + matchLength(src[from:ceiling], src[pos:len(src)-lastLiterals])
		offset := pos - from
		// Extend the match backwards over the literals. With DE, its source must still end before it starts.
		for pos > anchor && from > floor && src[pos-1] == src[from-1] && (!c.DE || end-offset < pos) {
			pos, from = pos-1, from-1
		}

		dst = appendLiterals(dst, src[anchor:pos], end-pos-minMatch)
		dst = appendLength(binary.LittleEndian.AppendUint16(dst, uint16(offset)), end-pos-minMatch)
		c.exchange(binary.LittleEndian.Uint32(src[end-2:]), end-2)
		pos, anchor, misses = end, end, 0
		sequences++
		if sequences%groupSize == 0 {
			warpHWM = end
		}
	}
	return appendLiterals(dst, src[anchor:], 0)
}

// exchange returns the table's position for word, and replaces it with pos if it is stale.
func (c *Compressor) exchange(word uint32, pos int) int {
	entry := &c.table[word*2654435761>>(32-tableBits)]
	old := int(*entry)
	next := old
	if pos-old > min(c.Staleness, pos-1) { // an empty entry, 0, is always stale
		next = pos
	}
	*entry = int32(next)
	return old
}

// matchLength returns the length of the common prefix of a and b, whose first minMatch bytes are equal.
func matchLength(a, b []byte) int {
	n, limit := minMatch, min(len(a), len(b))
	for n+8 <= limit {
		diff := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:])
		n += bits.TrailingZeros64(diff) >> 3
		if diff != 0 {
			return n
		}
	}
	for n < limit && a[n] == b[n] {
		n++
	}
	return n
}

// appendLiterals appends a sequence's token and literals.
func appendLiterals(dst, literals []byte, matchCode int) []byte {
	dst = append(dst, byte(min(len(literals), 15)<<4|min(matchCode, 15)))
	return append(appendLength(dst, len(literals)), literals...)
}

// appendLength appends the extra bytes of a length that is too large for the token's 4 bits.
func appendLength(dst []byte, n int) []byte {
	for n -= 15; n >= 0; n -= 255 {
		dst = append(dst, byte(min(n, 255)))
	}
	return dst
}
