package payload

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

// The passes that turn sequences into planes. In each, vector code takes the whole steps if it
// can, and Go continues from where the planes then end. The Go loops store every byte and count
// only those that belong, so that no branch depends on the data.

const (
	escape    = 15
	matchBias = 3
)

// tokenize packs the two lengths of each sequence into a byte, and sets aside those
// that do not fit.
func (e *Encoder) tokenize(sequences []lz77.Sequence) {
	n := len(sequences)
	reserve(&e.tokens, n)
	reserve(&e.longLiterals, n)
	reserve(&e.longMatches, n)
	done, nLiterals, nMatches := e.tokenizeSteps(sequences)
	tokens, longLiterals, longMatches := e.tokens[:n], e.longLiterals[:n], e.longMatches[:n]
	for i := done; i < n; i++ {
		s := sequences[i]
		literalCode, matchCode := min(uint(s.LiteralLength), escape), uint(matchCodes[s.MatchLength])
		tokens[i] = byte(matchCode<<4 | literalCode)
		longLiterals[nLiterals], longMatches[nMatches] = s.LiteralLength, s.MatchLength
		nLiterals += oneIf(literalCode == escape)
		nMatches += oneIf(matchCode == escape)
	}
	e.tokens, e.longLiterals, e.longMatches = tokens, longLiterals[:nLiterals], longMatches[:nMatches]
}

// matchCodes gives the code of each match length.
var matchCodes = func() (codes [256]uint8) {
	for length := 1; length < len(codes); length++ {
		codes[length] = escape
		if length > matchBias {
			codes[length] = uint8(min(length-matchBias, escape))
		}
	}
	return codes
}()

// putOffsets writes each offset in two bytes.
func putOffsets(dst []byte, sequences []lz77.Sequence) {
	for i, s := range sequences {
		binary.LittleEndian.PutUint16(dst[2*i:2*i+2:2*i+2], uint16(s.Offset))
	}
}

// splitOffsets makes the three planes of offsets of a Planes payload.
func (e *Encoder) splitOffsets(sequences []lz77.Sequence) {
	n := len(sequences)
	reserve(&e.high, n)
	reserve(&e.near, n)
	reserve(&e.far, n)
	done, nNear := e.splitOffsetSteps(sequences)
	high, near, far := e.high[:n], e.near[:n], e.far[:n]
	for i := done; i < n; i++ {
		offset := sequences[i].Offset
		high[i], near[nNear], far[i-nNear] = byte(offset>>8), byte(offset), byte(offset)
		nNear += oneIf(offset < 256)
	}
	e.high, e.near, e.far = high, near[:nNear], far[:n-nNear]
}

// classifyOffsets makes the four planes of offsets of a Wide payload. The classes go in high.
func (e *Encoder) classifyOffsets(sequences []lz77.Sequence) {
	n := len(sequences)
	reserve(&e.high, n)
	reserve(&e.near, n)
	reserve(&e.far, n)
	reserve(&e.middle, n)
	done, nNear, nFar, nMiddle := e.classifyOffsetSteps(sequences)
	classes, near, far, middle := e.high[:n], e.near[:n], e.far[:n], e.middle[:n]
	var first [repeatReach]lz77.Sequence // the sequences before one of the first few, after zeros
	for i := done; i < n; i++ {
		earlier := &first
		if i >= repeatReach {
			earlier = (*[repeatReach]lz77.Sequence)(sequences[i-repeatReach:])
		} else {
			copy(first[repeatReach-i:], sequences)
		}
		offset := sequences[i].Offset
		class := offsetClass(offset, earlier)
		classes[i], near[nNear], far[nFar], middle[nMiddle] = byte(class), byte(offset), byte(offset), byte(offset>>8)
		nNear += oneIf(class == 0)
		// A class below the subtracted bound wraps around, so one comparison tests both ends of a range.
		nFar += oneIf(class-1 < lz77.FirstRepeat-1)
		nMiddle += oneIf(class-lz77.FirstLong < lz77.FirstRepeat-lz77.FirstLong)
	}
	e.high, e.near, e.far, e.middle = classes, near[:nNear], far[:nFar], middle[:nMiddle]
}

// repeatReach is the number of earlier sequences whose offsets can be repeated.
const repeatReach = 256 - lz77.FirstRepeat

// offsetClass is lz77.Recent.Class, written so that it compiles to conditional moves.
func offsetClass(offset uint32, earlier *[repeatReach]lz77.Sequence) uint32 {
	class := min(offset>>8, lz77.FirstLong-1+(offset+lz77.FirstLong<<8)>>16)
	repeat := func(back uint32) {
		if earlier[repeatReach-back].Offset == offset {
			class = lz77.FirstRepeat + back - 1
		}
	}
	// The nearest comes last, so that it wins. The compiler would not unroll a loop.
	repeat(8)
	repeat(7)
	repeat(6)
	repeat(5)
	repeat(4)
	repeat(3)
	repeat(2)
	repeat(1)
	return class
}
