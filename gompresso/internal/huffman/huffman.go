// Package huffman builds optimal length-limited canonical Huffman codes.
//
// [Lengths] first runs Huffman's algorithm, which is fast. Only if a codeword comes out too long does it run the
// slower package-merge algorithm, which respects the limit. [Codes] turns the lengths into codewords.
package huffman

import (
	"math"
	"math/bits"
)

// MaxSymbols is the largest alphabet, and MaxLimit the greatest limit on a codeword's length.
const (
	MaxSymbols = 320
	MaxLimit   = 12
)

// Lengths sets the codeword length of each symbol so that the coded size is the
// least that codewords of at most limit bits allow. Unused symbols get 0, but the
// code is always complete: it has two symbols even if fewer are used. The alphabet
// must have between 2 and 1<<limit symbols.
func Lengths(lengths []uint8, counts []uint32, limit int) {
	var a alphabet
	a.sort(counts)
	clear(lengths)
	if !a.huffman(lengths, limit) {
		a.packageMerge(lengths, limit)
	}
}

// An alphabet holds the symbols in use, by rising weight and then by symbol. The weight after the
// last is infinity.
type alphabet struct {
	size    int
	symbols [MaxSymbols]uint16
	weights [MaxSymbols + 1]uint64
}

// infinity is heavier than any item, and can be added to itself.
const infinity = math.MaxUint64 / 4

// bucket maps a count to a sorting bucket, keeping the order. Counts below 16 have a bucket each, and each doubling
// after that has eight.
func bucket(count uint32) uint8 {
	shift := uint(bits.Len32(count|8)-4) & 31
	return uint8(shift<<3) + uint8(count>>shift)
}

// sort deals the symbols into buckets, which leaves little for an insertion sort to do.
func (a *alphabet) sort(counts []uint32) {
	var next [256]uint16 // by bucket: the number of its symbols, and then the place of the next
	var all uint32
	for _, count := range counts {
		next[bucket(count)]++
		all |= count
	}
	unused := int(next[0])
	a.size = max(len(counts)-unused, 2)
	fillers := a.size - (len(counts) - unused) // unused symbols that make up the two
	place := uint16(fillers)
	next[0] = 0
	for b, last := 1, int(bucket(all)); b <= last; b++ {
		next[b], place = place, place+next[b]
	}
	for symbol, count := range counts {
		if count == 0 && int(next[0]) == fillers {
			continue
		}
		b := bucket(count)
		a.symbols[next[b]], a.weights[next[b]] = uint16(symbol), uint64(count)
		next[b]++
	}
	for i := 1; i < a.size; i++ {
		symbol, weight, j := a.symbols[i], a.weights[i], i
		for ; j > 0 && a.weights[j-1] > weight; j-- {
			a.symbols[j], a.weights[j] = a.symbols[j-1], a.weights[j-1]
		}
		a.symbols[j], a.weights[j] = symbol, weight
	}
	a.weights[a.size] = infinity
}

// atMost returns 1 if a <= b and otherwise 0, without a branch.
func atMost(a, b uint64) int { return int((a - b - 1) >> 63) }

// huffman sets the lengths of Huffman's code, unless one would pass the limit. Of equal weights it
// takes a symbol before a pair, as packageMerge does, and so the two give the same lengths.
func (a *alphabet) huffman(lengths []uint8, limit int) bool {
	var pairs [MaxSymbols]uint64
	var symbolParents, pairParents [MaxSymbols + 1]uint16
	root, symbol, pair := a.size-2, 0, 0
	for parent := 0; parent <= root; parent++ {
		pairs[parent] = infinity
		var sum uint64
		for range 2 {
			// The item that is not taken gets its true parent later.
			symbolParents[symbol], pairParents[pair] = uint16(parent), uint16(parent)
			isSymbol := atMost(a.weights[symbol], pairs[pair])
			sum += min(a.weights[symbol], pairs[pair])
			symbol, pair = symbol+isSymbol, pair+1-isSymbol
		}
		pairs[parent] = sum
	}
	var depths [MaxSymbols]uint8
	for i := root - 1; i >= 0; i-- {
		depths[i] = depths[pairParents[i]] + 1
	}
	if int(depths[0]) >= limit { // the first pair is the deepest
		return false
	}
	for i, symbol := range a.symbols[:a.size] {
		lengths[symbol] = depths[symbolParents[i]] + 1
	}
	return true
}

// packageMerge adds the lengths of the best code within the limit to lengths, which must be zero.
//
// It builds one list per level. Each list merges, by weight, all n symbols with the pairs of neighbouring items of
// the list before. It then selects the 2n-2 lightest items of the last list, and expands the selected pairs level by
// level. A symbol's length is the number of levels at which it is selected.
func (a *alphabet) packageMerge(lengths []uint8, limit int) {
	var items [2 * MaxSymbols]uint64
	var pairs [MaxSymbols + 1]uint64
	var symbolsAmong [MaxLimit][2*MaxSymbols + 1]uint16 // by level, and by a number of its lightest items
	nPairs := 0
	for level := range limit {
		pairs[nPairs] = infinity
		symbol, n := 0, a.size+nPairs
		among := symbolsAmong[level][1:][:n]
		for i := range among {
			symbolWeight, pairWeight := a.weights[symbol], pairs[i-symbol]
			items[i] = min(symbolWeight, pairWeight)
			symbol += atMost(symbolWeight, pairWeight)
			among[i] = uint16(symbol)
		}
		nPairs = n / 2
		for i := range nPairs {
			pairs[i] = items[2*i] + items[2*i+1]
		}
	}
	taken := 2*a.size - 2
	for level := limit - 1; level >= 0; level-- {
		n := int(symbolsAmong[level][taken])
		for _, symbol := range a.symbols[:n] {
			lengths[symbol]++
		}
		taken = 2 * (taken - n)
	}
}

// Codes sets the canonical codeword of each symbol: shorter ones come first, and
// those of one length are in the order of their symbols.
func Codes(codes []uint16, lengths []uint8) {
	var counts, next [MaxLimit + 1]uint16 // by length
	for _, length := range lengths {
		counts[length]++
	}
	for length := 2; length <= MaxLimit; length++ {
		next[length] = (next[length-1] + counts[length-1]) << 1
	}
	for symbol, length := range lengths {
		if length > 0 {
			codes[symbol] = next[length]
			next[length]++
		}
	}
}
