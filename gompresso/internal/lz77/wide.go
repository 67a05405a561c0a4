package lz77

import "github.com/gompbench/gompbench/gompresso/internal/finder"

// The classes of an offset in the Wide coding ("Wide payload" in docs/format.md).
const (
	FirstLong   = 128
	FirstRepeat = 248
)

// Recent holds the offsets of the last sequences, the latest first.
type Recent [256 - FirstRepeat]uint32

// Class returns the class of the next sequence's offset, and records that offset.
func (r *Recent) Class(offset uint32) uint8 {
	class := newClass(int(offset))
	for back, earlier := range r {
		if earlier == offset {
			class = uint8(FirstRepeat + back)
			break
		}
	}
	*r = r.after(offset)
	return class
}

func (r *Recent) after(offset uint32) Recent {
	return Recent{offset, r[0], r[1], r[2], r[3], r[4], r[5], r[6]}
}

// newClass returns the class of an offset that is not a repeat.
func newClass(offset int) uint8 {
	if offset < FirstLong<<8 {
		return uint8(offset >> 8)
	}
	return uint8(FirstLong + (offset-FirstLong<<8)>>16)
}

// recent returns the offsets that the next sequence can repeat.
func (p *Parser) recent() (r Recent) {
	for _, s := range p.sequences[max(len(p.sequences)-len(r), 0):] {
		r = r.after(s.Offset)
	}
	return r
}

// repeatLength returns the length of the match at pos with this offset, or 0 if there is none.
func (p *Parser) repeatLength(pos, offset int) int {
	longest := min(p.params.Lookahead, len(p.src)-pos)
	if p.params.DE {
		longest = min(longest, p.warpHWM-(pos-offset))
	}
	return finder.CommonPrefix(p.src[pos:pos+max(longest, 0)], p.src[pos-offset:])
}
