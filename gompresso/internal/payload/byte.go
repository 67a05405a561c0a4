package payload

import (
	"slices"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

// AppendByte appends a Byte payload to dst.
func (e *Encoder) AppendByte(dst []byte, sequences []lz77.Sequence, literals []byte) []byte {
	e.tokenize(sequences)
	dst = appendCounts(dst, len(sequences), len(literals), len(e.longLiterals), len(e.longMatches))
	dst = slices.Grow(dst, len(e.longLiterals)+len(e.longMatches)+len(literals)+3*len(sequences))
	for _, part := range [...][]byte{e.longLiterals, e.longMatches, literals, e.tokens} {
		dst = append(dst, part...)
	}
	offsets := dst[len(dst):][:2*len(sequences)]
	done := putOffsetSteps(offsets, sequences)
	putOffsets(offsets[2*done:], sequences[done:])
	return dst[:len(dst)+len(offsets)]
}
