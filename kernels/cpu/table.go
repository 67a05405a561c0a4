package cpu

import "github.com/gompbench/gompbench/kernels/internal/layout"

// offsetState is where the table of the offset tree begins. That of the
// literal/length tree begins at 0, so the lowest bit tells the two apart.
const offsetState = 1<<layout.MaxCodeword + 1

// A lookupTable decodes a symbol of either tree, with its extra bits, in one look-up.
// The index is the state plus the next bits of the stream.
type lookupTable [offsetState + 1<<layout.MaxCodeword]entry

// An entry describes the symbol whose codeword starts its index. The generators in gen repeat this layout.
type entry struct {
	bits, down uint8  // the length of the codeword with its extra bits, and 64 minus that
	adjust     uint16 // added to those bits, it gives the literal, length or offset
	next       uint32 // the state for the symbol that follows
}

// fill enters the two trees of b, and returns the most bits that three symbols in a
// row can take.
func (t *lookupTable) fill(b *layout.Bit) int {
	first := t.fillTree(0, b.LiteralLengthTree[:], b.Longest, func(symbol int) (int, int, uint32) {
		if symbol < layout.Literals {
			return symbol, 0, 0
		}
		base, extra := layout.LengthClass(symbol - layout.Literals)
		return base, extra, offsetState
	})
	second := t.fillTree(offsetState, b.OffsetTree[:], b.Longest, func(symbol int) (int, int, uint32) {
		base, extra := layout.OffsetClass(symbol)
		return base, extra, 0
	})
	return first + 2*max(first, second) // an offset never follows an offset
}

func (t *lookupTable) fillTree(
	state int, lengths []uint8, width int, meaning func(symbol int) (base, extra int, next uint32),
) (longest int) {
	codes := layout.FirstCodes(lengths)
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		base, extra, next := meaning(symbol)
		bits, free := int(n)+extra, width-int(n)
		e := entry{uint8(bits), uint8(64 - bits), uint16(base - codes[n]<<extra), next}
		slots := t[state+codes[n]<<free:][:1<<free]
		for i := range slots {
			slots[i] = e
		}
		codes[n]++
		longest = max(longest, bits)
	}
	return longest
}
