// Package payload writes the sequences of a block in each of the codings of docs/format.md.
package payload

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

// An Encoder holds the memory that writing payloads needs. The zero value is ready for use.
type Encoder struct {
	tokens, longLiterals, longMatches []byte
	high, near, far, middle           []byte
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
		dst = binary.LittleEndian.AppendUint16(dst, uint16(s.Offset))
	}
	return dst
}

// tokenize packs the two lengths of each sequence into a byte, and sets aside those
// that do not fit.
func (e *Encoder) tokenize(sequences []lz77.Sequence) {
	tokens := resize(&e.tokens, len(sequences))
	longLiterals, longMatches := resize(&e.longLiterals, len(sequences)), resize(&e.longMatches, len(sequences))
	nLiterals, nMatches := 0, 0
	for i, s := range sequences {
		literalCode, matchCode := min(s.LiteralLength, escape), matchCodes[s.MatchLength]
		tokens[i], longLiterals[nLiterals], longMatches[nMatches] = matchCode<<4|literalCode, s.LiteralLength, s.MatchLength
		nLiterals, nMatches = nLiterals+int(literalCode+1)>>4, nMatches+int(matchCode+1)>>4 // one more after an escape
	}
	e.longLiterals, e.longMatches = longLiterals[:nLiterals], longMatches[:nMatches]
}

// matchCodes gives the code of each match length.
var matchCodes = func() (codes [256]uint8) {
	for length := 1; length < len(codes); length++ {
		if codes[length] = escape; length > matchBias {
			codes[length] = uint8(min(length-matchBias, escape))
		}
	}
	return codes
}()

// resize sets the length of a buffer, whose contents it need not keep.
func resize(buffer *[]byte, n int) []byte {
	if cap(*buffer) < n {
		*buffer = make([]byte, n+n/4) // the next block may need a little more
	}
	*buffer = (*buffer)[:n]
	return *buffer
}

func appendCounts(dst []byte, counts ...int) []byte {
	for _, n := range counts {
		dst = binary.AppendUvarint(dst, uint64(n))
	}
	return dst
}
