package payload

import (
	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

// AppendPlanes appends a Planes payload to dst, with codewords of at most limit bits.
func (e *Encoder) AppendPlanes(dst []byte, sequences []lz77.Sequence, literals []byte, limit int) []byte {
	e.tokenize(sequences)
	high, near, far := resize(&e.high, len(sequences)), resize(&e.near, len(sequences)), resize(&e.far, len(sequences))
	nNear := 0
	for i, s := range sequences {
		high[i], near[nNear], far[i-nNear] = byte(s.Offset>>8), byte(s.Offset), byte(s.Offset)
		nNear += int((s.Offset - 256) >> 31)
	}
	dst = appendCounts(dst, len(sequences), len(literals), len(e.longLiterals), len(e.longMatches), nNear)
	return e.appendPlanes(dst, limit, e.longLiterals, e.longMatches, literals, e.tokens, high, near[:nNear], far[:len(far)-nNear])
}

// AppendWide appends a Wide payload to dst, with codewords of at most limit bits.
func (e *Encoder) AppendWide(dst []byte, sequences []lz77.Sequence, literals []byte, limit int) []byte {
	e.tokenize(sequences)
	e.high, e.near, e.far, e.middle = e.high[:0], e.near[:0], e.far[:0], e.middle[:0]
	var recent lz77.Recent
	for _, s := range sequences {
		class := recent.Class(s.Offset)
		switch e.high = append(e.high, class); {
		case class == 0:
			e.near = append(e.near, byte(s.Offset))
		case class < lz77.FirstLong:
			e.far = append(e.far, byte(s.Offset))
		case class < lz77.FirstRepeat:
			e.far, e.middle = append(e.far, byte(s.Offset)), append(e.middle, byte(s.Offset>>8))
		}
	}
	repeats := len(sequences) - len(e.near) - len(e.far)
	dst = appendCounts(dst, len(sequences), len(literals), len(e.longLiterals), len(e.longMatches), len(e.near), repeats, len(e.middle))
	return e.appendPlanes(dst, limit, e.longLiterals, e.longMatches, literals, e.tokens, e.high, e.near, e.far, e.middle)
}

// appendPlanes codes each plane, or leaves it raw if that costs under 2% more.
func (e *Encoder) appendPlanes(dst []byte, limit int, planes ...[]byte) []byte {
	for _, plane := range planes {
		var t planeTree
		if len(plane) == 0 || t.build(plane, limit) >= len(plane)-len(plane)/50 {
			dst = append(append(dst, rawTag), plane...)
			continue
		}
		ranks := resize(&e.scratch[0], len(plane))
		for i, symbol := range plane {
			ranks[i] = t.rank[symbol]
		}
		dst = t.appendNode(dst, t.used-1, ranks, resize(&e.scratch[1], len(plane)))
	}
	return dst
}
