package payload

import (
	"math"
	"math/bits"
)

// A histogram counts each byte.
type histogram [256]uint32

func (h *histogram) add(plane []byte) {
	if len(plane) >= 2048 {
		plane = h.addEights(plane)
	}
	for _, b := range plane {
		h[b]++
	}
}

// addEights counts eight bytes at a time, and returns the bytes left over. It uses four tables, so that in a run of
// one byte each increment need not wait for the one before.
func (h *histogram) addEights(plane []byte) []byte {
	var parts [4]histogram
	whole := len(plane) &^ 7
	for i := 0; i < whole; i += 8 {
		eight := plane[i : i+8 : i+8]
		parts[0][eight[0]]++
		parts[1][eight[1]]++
		parts[2][eight[2]]++
		parts[3][eight[3]]++
		parts[0][eight[4]]++
		parts[1][eight[5]]++
		parts[2][eight[6]]++
		parts[3][eight[7]]++
	}
	for i := range h {
		h[i] += parts[0][i] + parts[1][i] + parts[2][i] + parts[3][i]
	}
	return plane[whole:]
}

// compact lists the symbols that occur in the plane that h has counted, in rising order, and moves
// their counts to the same places in h. It returns their number.
func (h *histogram) compact(symbols *[256]uint8, plane []byte) (n int) {
	if len(plane) >= len(h) {
		for symbol := range h {
			count := h[symbol]
			symbols[uint8(n)], h[uint8(n)] = uint8(symbol), count
			n += oneIf(count > 0)
		}
		return n
	}
	// A short plane is quicker to read again than all the counts are.
	var occurs [256]byte
	for _, b := range plane {
		occurs[b] = 1
	}
	for first := 0; first < len(occurs); first += 64 {
		var set uint64
		for i := first + 56; i >= first; i -= 8 {
			set = set<<8 | uint64(lowBits(word(occurs[:], i)))
		}
		for ; set != 0; set &= set - 1 {
			symbol := uint8(first + bits.TrailingZeros64(set))
			symbols[uint8(n)], h[uint8(n)] = symbol, h[symbol]
			n++
		}
	}
	return n
}

func sumOfSquares(counts []uint32) (sum uint64) {
	for _, n := range counts {
		sum += uint64(n) * uint64(n)
	}
	return sum
}

// leastSize returns a lower bound on the coded size of a plane of total bytes with these nonzero counts. The leaves
// list each symbol once, and no code beats the collision entropy. That entropy is never above Shannon's, and needs
// only one logarithm.
func leastSize(counts []uint32, total int) int {
	n := float64(total)
	return len(counts) + int(n*math.Log2(n*n/float64(sumOfSquares(counts)))/8)
}

// looksLikeNoise reports whether a sample of a large plane has under 5% more pairs of equal bytes
// than noise has. A plane needs at least 11% more before a code can save 2% of it, and the
// sample's standard error is about 0.6%.
func looksLikeNoise(plane []byte) bool {
	const (
		pieces, pieceSize = 256, 16
		sampleSize        = pieces * pieceSize
		pairsInNoise      = sampleSize * (sampleSize - 1) / 256
	)
	if len(plane) < 4*sampleSize {
		return false
	}
	var counts histogram
	stride := len(plane) / pieces
	for i := range pieces {
		// The pieces are unevenly spaced, so as not to fall in step with records of one size.
		shift := int(uint64(uint32(i*i)*0x9e3779b1) * uint64(stride-pieceSize) >> 32)
		for _, b := range plane[i*stride+shift:][:pieceSize] {
			counts[b]++
		}
	}
	return sumOfSquares(counts[:])-sampleSize < pairsInNoise+pairsInNoise/20
}
