package lz77

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

type match struct{ length, offset int }

// wordSize is how many bytes a hash loads. No match starts nearer the end of a block.
const wordSize = 8

// A dictionary chains the positions that share a hash, the nearest first.
type dictionary struct {
	head []int32 // by hash: the last position entered, plus noPosition
	// back gives, by position modulo its length, the distance to the next in the chain.
	back           [MaxOffset + 1]uint16
	entered        int // all positions below this are in
	discard, shift uint8
}

// noPosition makes a cleared head look like a position beyond every window.
const noPosition = MaxOffset + 1

func (d *dictionary) reset(size, hashBytes int) {
	width := min(bits.Len(uint(size)), 16)
	d.head = slices.Grow(d.head[:0], 1<<width)[:1<<width]
	clear(d.head)
	d.entered, d.discard, d.shift = 0, uint8(64-8*hashBytes), uint8(64-max(width, 1))
}

func (d *dictionary) hash(src []byte, pos int) uint64 {
	return binary.LittleEndian.Uint64(src[pos:]) << (d.discard & 63) * 0x9E3779B185EBCA87 >> (d.shift & 63)
}

// update enters the positions below end.
func (d *dictionary) update(src []byte, end int) {
	head := d.head
	for pos := d.entered; pos < end; pos++ {
		h := d.hash(src, pos)
		d.back[uint16(pos)] = uint16(min(pos+noPosition-int(head[h]), MaxOffset))
		head[h] = int32(pos + noPosition)
	}
	d.entered = max(d.entered, end)
}

// findMatches returns the matches at pos that no nearer one makes pointless. Under
// DE it is find_match_below_hwm of Figure 7: a match that would cross the mark is
// cut short there.
func (p *Parser) findMatches(pos int) []match {
	src, d, found := p.src, &p.dict, p.matches[:0]
	if pos+wordSize > len(src) {
		return found
	}
	mark := len(src)
	if p.params.DE {
		mark = p.warpHWM
		d.update(src, min(pos, mark-MinMatch+1))
	} else {
		d.update(src, pos)
	}
	here := src[pos:min(pos+p.params.Lookahead, len(src))]
	oldest := max(pos-p.params.Window, 0)
	near := pos - p.params.Costs.NearDistance
	best := MinMatch - 1

	from := int(d.head[d.hash(src, pos)]) - noPosition
	for tries := p.params.Depth; tries > 0 && from >= oldest; from -= int(d.back[uint16(from)]) {
		if from <= near { // past the dear offsets, where even a shorter match may win
			best, near = MinMatch-1, -1
		}
		if from <= near || near < 0 || len(found) == 0 {
			tries--
		}
		if best == len(here) {
			if near < 0 {
				break
			}
			continue
		}
		if binary.LittleEndian.Uint32(src[from+best-3:]) != binary.LittleEndian.Uint32(here[best-3:]) {
			continue
		}
		n := commonPrefix(here[:min(len(here), mark-from)], src[from:])
		if n > best {
			best, found = n, append(found, match{n, pos - from})
			if from+n == mark {
				tries++ // in a run each step back gains a byte, up to the look-ahead
			}
		}
	}
	p.matches = found
	return found
}

// commonPrefix returns how many leading bytes of a are also those of b, which is no shorter.
func commonPrefix(a, b []byte) int {
	n := 0
	for ; n+8 <= len(a); n += 8 {
		if diff := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); diff != 0 {
			return n + bits.TrailingZeros64(diff)/8
		}
	}
	for n < len(a) && a[n] == b[n] {
		n++
	}
	return n
}
