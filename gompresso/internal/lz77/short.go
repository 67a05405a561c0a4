package lz77

import "github.com/gompbench/gompbench/gompresso/internal/finder"

// shortTables find every match from MinMatch bytes up.
var shortTables = []finder.Table{{Bytes: MinMatch, Bits: 14, Ways: 2}}

// forBlock returns the parameters for one block. A parse that passes over short matches to save
// decoding time takes them after all in a block that has hardly any other, such as a column of numbers.
func (p Params) forBlock(src []byte) Params {
	if p.HashBytes == MinMatch || p.Costs.Entropy || !hasOnlyShortMatches(src, p.HashBytes) {
		return p
	}
	p.HashBytes, p.Costs = MinMatch, Costs{}
	if p.Tables != nil {
		p.Tables = shortTables
	}
	return p
}

// hasOnlyShortMatches reports whether, in a sample from the middle of src, matches are common
// but those of the given length, at most 8 bytes, are rare.
func hasOnlyShortMatches(src []byte, length int) bool {
	const most, tableBits = 4 << 10, 10
	sample := src[len(src)/2:][:min(len(src)/4, most)]
	var last [2][1 << tableBits]uint16 // the latest position of each short and each long string
	var matches [2]int
	for kind, bytes := range [2]int{MinMatch, length} {
		h, unused := newHasher(tableBits, bytes), 64-8*bytes
		for pos := 1; pos+wordSize <= len(sample); pos++ {
			text := quad(sample, pos)
			slot := &last[kind][text*h.multiplier>>h.shift]
			if (text^quad(sample, int(*slot)))<<unused == 0 {
				matches[kind]++
			}
			*slot = uint16(pos)
		}
	}
	return matches[0] > len(sample)/8 && matches[1] < matches[0]/16
}
