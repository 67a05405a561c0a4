// Package payload writes the sequences of a block in each of the codings of docs/format.md.
package payload

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

// An Encoder holds the memory that writing payloads needs. The zero value is ready for use.
type Encoder struct {
	tokens, longLiterals, longMatches []byte
	high, near, far                   []byte
	scratch                           [2][]byte
	sizes                             []int
}

const (
	escape    = 15
	matchBias = 3
)

// AppendByte appends a Byte payload to dst.
func (e *Encoder) AppendByte(dst []byte, sequences []lz77.Sequence, literals []byte) []byte {
	e.tokenize(sequences)
	dst = appendCounts(dst, len(sequences), len(literals), len(e.longLiterals), len(e.longMatches))
	for _, part := range [...][]byte{e.longLiterals, e.longMatches, literals, e.tokens} {
		dst = append(dst, part...)
	}
	for _, s := range sequences {
		dst = binary.LittleEndian.AppendUint16(dst, s.Offset)
	}
	return dst
}

// tokenize packs the two lengths of each sequence into a byte, and sets aside those
// that do not fit.
func (e *Encoder) tokenize(sequences []lz77.Sequence) {
	e.tokens, e.longLiterals, e.longMatches = e.tokens[:0], e.longLiterals[:0], e.longMatches[:0]
	for _, s := range sequences {
		literalCode, matchCode := s.LiteralLength, s.MatchLength-matchBias
		if literalCode >= escape {
			literalCode, e.longLiterals = escape, append(e.longLiterals, s.LiteralLength)
		}
		if s.MatchLength == 0 {
			matchCode = 0
		} else if matchCode == 0 || matchCode >= escape {
			matchCode, e.longMatches = escape, append(e.longMatches, s.MatchLength)
		}
		e.tokens = append(e.tokens, matchCode<<4|literalCode)
	}
}

func appendCounts(dst []byte, counts ...int) []byte {
	for _, n := range counts {
		dst = binary.AppendUvarint(dst, uint64(n))
	}
	return dst
}
