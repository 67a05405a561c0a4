package payload

import (
	"slices"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

// AppendPlanes appends a Planes payload to dst, with codewords of at most limit bits.
func (e *Encoder) AppendPlanes(dst []byte, sequences []lz77.Sequence, literals []byte, limit int) []byte {
	e.tokenize(sequences)
	e.splitOffsets(sequences)
	dst = appendCounts(dst, len(sequences), len(literals), len(e.longLiterals), len(e.longMatches), len(e.near))
	return e.appendPlanes(dst, limit, e.longLiterals, e.longMatches, literals, e.tokens, e.high, e.near, e.far)
}

// AppendWide appends a Wide payload to dst, with codewords of at most limit bits.
func (e *Encoder) AppendWide(dst []byte, sequences []lz77.Sequence, literals []byte, limit int) []byte {
	e.tokenize(sequences)
	e.classifyOffsets(sequences)
	dst = appendCounts(dst, len(sequences), len(literals), len(e.longLiterals), len(e.longMatches))
	dst = appendCounts(dst, len(e.near), len(sequences)-len(e.near)-len(e.far), len(e.middle))
	return e.appendPlanes(dst, limit,
		e.longLiterals, e.longMatches, literals, e.tokens, e.high, e.near, e.far, e.middle)
}

// appendPlanes codes each plane, or leaves it raw if that costs under 2% more.
func (e *Encoder) appendPlanes(dst []byte, limit int, planes ...[]byte) []byte {
	t := &e.tree
	for _, plane := range planes {
		size, pays := t.plan(plane, limit, len(plane)-len(plane)/50)
		if !pays {
			dst = append(append(dst, rawTag), plane...)
			continue
		}
		reserve(&e.scratch[0], len(plane))
		reserve(&e.scratch[1], len(plane))
		ranks, spare := e.scratch[0][:len(plane)], e.scratch[1][:len(plane)]
		done := lookUpSteps(ranks, plane, &t.rank)
		lookUp(ranks[done:], plane[done:], &t.rank)
		dst = t.appendNode(slices.Grow(dst, size+step), t.used-1, ranks, spare)
	}
	return dst
}
