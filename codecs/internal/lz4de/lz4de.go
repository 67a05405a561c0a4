// Package lz4de is the compressor of Figure 11: it writes LZ4 blocks with one probe of a
// hash table a position, as the LZ4 library does, and can eliminate dependencies.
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
	anchor, warpHWM, sequences, misses := 0, 0, 0, 0
	for pos := 1; pos+lastMatchStart < len(src); {
		word := binary.LittleEndian.Uint32(src[pos:])
		from := c.exchange(word, pos)

		if binary.LittleEndian.Uint32(src[from:]) != word || pos-from > maxOffset {
			pos += 1 + misses>>6 // hurry through what does not compress
			misses++
			continue
		}

		// The source lies from floor up to ceiling. Every LZ4 sequence needs a match, so
		// the first group could never end if all had to lie below the mark. The
		// sequence's own literals are the way out: they are written before any match.
		floor, ceiling := 0, len(src)
		if c.DE {
			if ceiling = warpHWM; from >= anchor {
				floor, ceiling = anchor, pos
			}
			if from+minMatch > ceiling {
				pos++
				continue
			}
		}
		end := pos + matchLength(src[from:ceiling], src[pos:len(src)-lastLiterals])
		offset := pos - from
		// Growing backwards takes bytes from the literals, which a source there still needs.
		for pos > anchor && from > floor && src[pos-1] == src[from-1] && (!c.DE || end-offset < pos) {
			pos, from = pos-1, from-1
		}

		dst = appendLiterals(dst, src[anchor:pos], end-pos-minMatch)
		dst = appendLength(binary.LittleEndian.AppendUint16(dst, uint16(offset)), end-pos-minMatch)
		c.exchange(binary.LittleEndian.Uint32(src[end-2:]), end-2)
		pos, anchor, misses = end, end, 0
		if sequences++; sequences%groupSize == 0 {
			warpHWM = end
		}
	}
	return appendLiterals(dst, src[anchor:], 0)
}

// exchange returns the table's position for word, and enters pos if that one is stale.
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

func matchLength(a, b []byte) int {
	n, limit := minMatch, min(len(a), len(b))
	for n+8 <= limit {
		diff := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:])
		if n += bits.TrailingZeros64(diff) >> 3; diff != 0 {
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

// appendLength appends what a token could not hold of a length.
func appendLength(dst []byte, n int) []byte {
	for n -= 15; n >= 0; n -= 255 {
		dst = append(dst, byte(min(n, 255)))
	}
	return dst
}
