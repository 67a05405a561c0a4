package lz77

import (
	"encoding/binary"
	"math/bits"
)

// quickMargin is the width of the one move that copies a short literal string.
const quickMargin = 16

// parseQuick probes one earlier position for each that it looks at, and looks at fewer the
// longer it finds nothing, as LZ4 does. It knows neither prices nor DE.
func (p *Parser) parseQuick() {
	const (
		tableBits = 15
		patience  = 6 // the stride grows by one after 1<<patience bytes without a match
		// The stride stops growing here, or text that follows noise would never give its first match.
		longestStride = 60
	)
	src, table := p.src, (*[1 << tableBits]int32)(p.dict.head[:])
	h := newHasher(min(bits.Len(uint(len(src))), tableBits), p.params.HashBytes)
	clear(table[:1<<(64-h.shift)])
	slot := func(word uint64) *int32 { return &table[word*h.multiplier>>(h.shift&63)&(1<<tableBits-1)] }
	window, last := uint(min(p.params.Window, MaxOffset)), len(src)-quickMargin
	// A near source keeps its slot, or each match would wait for the one before.
	// That would spoil an entropy coder's offsets.
	keep := 2 << 10
	if p.params.Costs.Entropy {
		keep = 0
	}

	for pos := 1; pos < last; {
		// One load serves three positions, whose probes then overlap.
		ahead := binary.LittleEndian.Uint64(src[pos : pos+8 : pos+8])
		first, second := slot(ahead), slot(ahead>>8)
		from, next := int(*first), int(*second)
		*first, *second = int32(pos), int32(pos+1)
		switch third := slot(ahead >> 16); {
		case word(src, from) == uint32(ahead) && uint(pos-from-1) < window:
		case word(src, next) == uint32(ahead>>8) && uint(pos-next) < window:
			from, pos = next, pos+1
		default:
			from, *third = int(*third), int32(pos+2)
			if pos += 2; word(src, from) != uint32(ahead>>16) || uint(pos-from-1) >= window {
				pos += 1 + min((pos-p.anchor)>>patience, longestStride)
				continue
			}
		}

		if pos-from < keep {
			*slot(quad(src, pos)) = int32(from)
		}
		end := pos + MinMatch
		if diff := quad(src, end) ^ quad(src, from+MinMatch); diff != 0 {
			end += bits.TrailingZeros64(diff) / 8
		} else {
			end += commonPrefix(src[end:min(pos+MaxLength, len(src))], src[from+MinMatch:])
		}
		for pos > p.anchor && from > 0 && src[pos-1] == src[from-1] {
			pos, from = pos-1, from-1
		}
		m := match{min(end-pos, p.params.Lookahead), pos - from}
		if run, n := pos-p.anchor, len(p.literals); run <= quickMargin {
			*(*[quickMargin]byte)(p.literals[n : n+quickMargin : n+quickMargin]) = *(*[quickMargin]byte)(src[p.anchor : p.anchor+quickMargin : p.anchor+quickMargin])
			p.literals = p.literals[:n+run]
			p.sequences = append(p.sequences, Sequence{uint8(run), uint8(m.length), uint32(m.offset)})
			p.anchor = pos + m.length
		} else {
			p.emitLongLiterals(pos)
			p.emitSequence(pos, m)
		}
		if pos = p.anchor; pos < last {
			*slot(quad(src, pos-2)) = int32(pos - 2)
		}
	}
}
