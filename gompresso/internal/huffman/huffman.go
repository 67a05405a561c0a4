// Package huffman builds optimal length-limited canonical Huffman codes.
package huffman

import "slices"

// MaxSymbols is the largest alphabet, and MaxLimit the greatest limit on a codeword's length.
const (
	MaxSymbols = 320
	MaxLimit   = 12
)

// Lengths sets the codeword length of each symbol so that the coded size is the
// least that codewords of at most limit bits allow. Unused symbols get 0, but the
// code is always complete: it has two symbols even if fewer are used. The alphabet
// must have between 2 and 1<<limit symbols.
//
// The method is package-merge. Each level holds the symbols and the pairs of the
// level before, by weight, and a symbol's length is the number of levels in which
// it is among the items that the lightest 2n-2 of the last level are made of.
func Lengths(lengths []uint8, counts []uint32, limit int) {
	const symbolBits = 16
	var room [MaxSymbols]uint64
	symbols := room[:0]
	for symbol, n := range counts {
		if n > 0 {
			symbols = append(symbols, uint64(n)<<symbolBits|uint64(symbol))
		}
	}
	for symbol := 0; len(symbols) < 2; symbol++ {
		if counts[symbol] == 0 {
			symbols = append(symbols, uint64(symbol))
		}
	}
	slices.Sort(symbols)

	var weights [2][2 * MaxSymbols]uint64
	var isSymbol [MaxLimit][2 * MaxSymbols]bool
	var below []uint64
	for level := range limit {
		items, next := weights[level%2][:0], symbols
		for len(next) > 0 || len(below) > 1 {
			if len(below) < 2 || len(next) > 0 && next[0]>>symbolBits <= below[0]+below[1] {
				isSymbol[level][len(items)] = true
				items, next = append(items, next[0]>>symbolBits), next[1:]
			} else {
				items, below = append(items, below[0]+below[1]), below[2:]
			}
		}
		below = items
	}

	clear(lengths)
	taken := 2*len(symbols) - 2
	for level := limit - 1; level >= 0; level-- {
		n := 0
		for _, is := range isSymbol[level][:taken] {
			if is {
				lengths[uint16(symbols[n])]++
				n++
			}
		}
		taken = 2 * (taken - n)
	}
}

// Codes sets the canonical codeword of each symbol: shorter ones come first, and
// those of one length are in the order of their symbols.
func Codes(codes []uint16, lengths []uint8) {
	code := uint16(0)
	for n := uint8(1); n <= MaxLimit; n++ {
		code <<= 1
		for symbol, length := range lengths {
			if length == n {
				codes[symbol] = code
				code++
			}
		}
	}
}
