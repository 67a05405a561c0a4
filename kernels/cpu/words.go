package cpu

import (
	"encoding/binary"
	"math/bits"

	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// The back end "go" treats a 64-bit word as a vector of eight bytes.
const (
	word      = 8
	everyByte = 0x0101010101010101
)

func loadWord(b []byte, at int) uint64 { return binary.LittleEndian.Uint64(b[at : at+word : at+word]) }

func storeWord(b []byte, at int, v uint64) { binary.LittleEndian.PutUint64(b[at:at+word:at+word], v) }

// gatherBits packs the lowest bit of each byte of v into one byte. All other bits of v must be 0.
func gatherBits(v uint64) uint8 { return uint8(v * 0x0102040810204080 >> 56) }

// An expansion spreads the first bytes of a word over chosen places. Each byte moves up by 4,
// 2 and 1 places or stays, as in "expand" of Warren's Hacker's Delight.
type expansion struct{ taken, by4, by2, by1 uint64 }

// expansions holds the expansion for each 8-bit mask of places, and setBits how many bytes that consumes.
var expansions, setBits = func() (all [256]expansion, counts [256]uint8) {
	for places := range all {
		e, from := &all[places], 0
		for rest := uint(places); rest != 0; rest, from = rest&(rest-1), from+1 {
			distance := bits.TrailingZeros(rest) - from
			e.taken |= 0xff << (8 * from)
			e.by4 |= 0xff * uint64(distance>>2&1) << (8 * from)
			e.by2 |= 0xff * uint64(distance>>1&1) << (8 * (from + distance&4))
			e.by1 |= 0xff * uint64(distance&1) << (8 * (from + distance&6))
		}
		counts[places] = uint8(from)
	}
	return all, counts
}()

func (e *expansion) of(v uint64) uint64 {
	v &= e.taken
	v += v & e.by4 * (1<<32 - 1)
	v += v & e.by2 * (1<<16 - 1)
	return v + v&e.by1*(1<<8-1)
}

func mergeBranchWords(dst, bits, zeros, ones []byte) (usedOnes int) {
	for i, places := range bits[:len(dst)/word] {
		fromOnes := expansions[places].of(loadWord(ones, usedOnes))
		fromZeros := expansions[^places].of(loadWord(zeros, word*i-usedOnes))
		storeWord(dst, word*i, fromOnes|fromZeros)
		usedOnes += int(setBits[places])
	}
	return usedOnes
}

func unpackLeafWords(dst, bits []byte, table *[64]byte, width int) {
	if width == 0 {
		for i := 0; i < len(dst); i += word {
			storeWord(dst, i, everyByte*uint64(table[0]))
		}
		return
	}
	// With the symbols repeated, the bits above a field need no masking.
	var symbols [256]byte
	for n := copy(symbols[:], table[:1<<width]); n < len(symbols); n *= 2 {
		copy(symbols[n:], symbols[:n])
	}
	shift := uint(width) & 7
	for i, at := 0, 0; i < len(dst); i, at = i+word, at+width {
		out, a := (*[word]byte)(dst[i:i+word:i+word]), loadWord(bits, at)
		b := a >> shift >> shift >> shift >> shift
		out[0], out[4], a, b = symbols[byte(a)], symbols[byte(b)], a>>shift, b>>shift
		out[1], out[5], a, b = symbols[byte(a)], symbols[byte(b)], a>>shift, b>>shift
		out[2], out[6], a, b = symbols[byte(a)], symbols[byte(b)], a>>shift, b>>shift
		out[3], out[7] = symbols[byte(a)], symbols[byte(b)]
	}
}

func joinOffsetsWords(dst, high, near, far []byte) (usedNear int) {
	// spread gives each of four bytes 16 bits.
	spread := func(v uint32) uint64 {
		w := (uint64(v) | uint64(v)<<16) & 0x0000ffff0000ffff
		return (w | w<<8) & 0x00ff00ff00ff00ff
	}
	for i := 0; i < len(high); i += word {
		h := loadWord(high, i)
		isFar := gatherBits((h&(0x7f*everyByte) + 0x7f*everyByte | h) >> 7 & everyByte)
		low := expansions[^isFar].of(loadWord(near, usedNear)) | expansions[isFar].of(loadWord(far, i-usedNear))
		storeWord(dst, 2*i, spread(uint32(low))|spread(uint32(h))<<8)
		storeWord(dst, 2*i+word, spread(uint32(low>>32))|spread(uint32(h>>32))<<8)
		usedNear += int(setBits[^isFar])
	}
	return usedNear
}

// expandTokensWords is expandTokens for 64 tokens at a time. It expands them as if none were long, notes the
// escapes in a bit mask, and then fills in those few.
func expandTokensWords(
	literalLengths, matchLengths, tokens, longLiterals, longMatches []byte,
) (usedLiterals, usedMatches int) {
	const nibbles = layout.Escape * everyByte
	for at := 0; at < len(tokens); at += vector {
		in := (*[vector]byte)(tokens[at:])
		literals, matches := (*[vector]byte)(literalLengths[at:]), (*[vector]byte)(matchLengths[at:])
		var literalEscapes, matchEscapes uint64
		for i := vector - word; i >= 0; i -= word {
			v := loadWord(in[:], i)
			literal, code := v&nibbles, v>>4&nibbles
			storeWord(literals[:], i, literal)
			storeWord(matches[:], i, code+(code+nibbles)>>4&everyByte*layout.MatchBias)
			literalEscapes = literalEscapes<<word | uint64(gatherBits((literal+everyByte)>>4&everyByte))
			matchEscapes = matchEscapes<<word | uint64(gatherBits((code+everyByte)>>4&everyByte))
		}
		usedLiterals += scatter(literals, literalEscapes, longLiterals[usedLiterals:])
		usedMatches += scatter(matches, matchEscapes, longMatches[usedMatches:])
	}
	return usedLiterals, usedMatches
}

// scatter puts the first bytes of from in the places whose bits are set, and returns how many.
func scatter(to *[vector]byte, places uint64, from []byte) (n int) {
	for ; places != 0; places, n = places&(places-1), n+1 {
		to[bits.TrailingZeros64(places)%vector] = from[n]
	}
	return n
}
