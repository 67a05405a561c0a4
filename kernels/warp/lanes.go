package warp

import "github.com/gompbench/gompbench/kernels"

// A register holds one thread-private variable of every lane.
type register [kernels.WarpSize]int

// ballot gathers a vote from each lane. Lane i's is bit i.
func ballot(vote func(lane int) bool) (votes uint32) {
	for lane := range kernels.WarpSize {
		if vote(lane) {
			votes |= 1 << lane
		}
	}
	return votes
}

// shuffle broadcasts one lane's value.
func shuffle(v *register, lane int) int { return v[lane] }

// exclusivePrefixSum gives each lane the sum of v over the lanes before it, in
// five steps of shuffles, and returns the sum over all lanes too.
func exclusivePrefixSum(v *register) (sums register, total int) {
	sums = *v
	for distance := 1; distance < kernels.WarpSize; distance *= 2 {
		before := sums
		for lane := distance; lane < kernels.WarpSize; lane++ {
			sums[lane] += shuffle(&before, lane-distance)
		}
	}
	total = shuffle(&sums, kernels.WarpSize-1)
	for lane := range sums {
		sums[lane] -= v[lane]
	}
	return sums, total
}

// bytesPerStep is how much a lane copies at a time.
const bytesPerStep = 8

// copySteps returns how long the warp takes when the active lanes copy length
// bytes each.
func copySteps(length *register, active uint32) int64 {
	longest := 0
	for lane, n := range length {
		if active>>lane&1 != 0 {
			longest = max(longest, n)
		}
	}
	return int64(longest+bytesPerStep-1) / bytesPerStep
}
