package huffman

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// leastCost tries every set of lengths for counts, which fall, within a code space.
func leastCost(counts []uint32, shortest, limit, space int) int {
	if len(counts) == 0 {
		return 0
	}
	best := math.MaxInt32
	for n := shortest; n <= limit; n++ {
		if left := space - 1<<(limit-n); left >= 0 {
			best = min(best, n*int(counts[0])+min(leastCost(counts[1:], n, limit, left), math.MaxInt32/2))
		}
	}
	return best
}

func TestLengthsAreOptimalAndComplete(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		counts, limit := make([]uint32, 2+r.IntN(12)), 4+r.IntN(3)
		for i := range counts {
			counts[i] = uint32(r.IntN(1 << r.IntN(12)))
		}
		lengths := make([]uint8, len(counts))
		Lengths(lengths, counts, limit)
		cost, space := 0, 0
		for i, n := range lengths {
			if int(n) > limit || n == 0 && counts[i] > 0 {
				t.Fatalf("%v within %d: %v", counts, limit, lengths)
			}
			cost += int(n) * int(counts[i])
			if n > 0 {
				space += 1 << (limit - int(n))
			}
		}
		used := slices.DeleteFunc(slices.Sorted(slices.Values(counts)), func(n uint32) bool { return n == 0 })
		slices.Reverse(used)
		if want := leastCost(used, 1, limit, 1<<limit); cost != want || space != 1<<limit {
			t.Fatalf("%v within %d: %v costs %d, not %d, and fills %d", counts, limit, lengths, cost, want, space)
		}
	}
}

func TestCodesAreCanonical(t *testing.T) {
	codes := make([]uint16, 5)
	Codes(codes, []uint8{3, 1, 0, 3, 2})
	if want := []uint16{0b110, 0b0, 0, 0b111, 0b10}; !slices.Equal(codes, want) {
		t.Errorf("got %b, want %b", codes, want)
	}
}

func TestHuffmanAndPackageMergeAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	compared := 0
	for range 2000 {
		counts, limit, spread := make([]uint32, 2+r.IntN(MaxSymbols-1)), 9+r.IntN(4), 1+r.IntN(12)
		for i := range counts {
			counts[i] = r.Uint32N(2 << r.IntN(spread))
		}
		var a alphabet
		a.sort(counts)
		if !slices.IsSorted(a.weights[:a.size]) {
			t.Fatalf("%v sorts to %v", counts, a.weights[:a.size])
		}
		plain, merged := make([]uint8, len(counts)), make([]uint8, len(counts))
		if !a.huffman(plain, limit) {
			continue
		}
		compared++
		a.packageMerge(merged, limit)
		if !slices.Equal(plain, merged) {
			t.Fatalf("%v within %d: Huffman gives %v, and package-merge %v", counts, limit, plain, merged)
		}
	}
	if compared < 500 {
		t.Errorf("only %d codes were within their limit", compared)
	}
}
