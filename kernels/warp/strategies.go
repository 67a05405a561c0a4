package warp

import "math/bits"

// sequentialCopying is the paper's baseline: the lanes take turns.
func (g *group) sequentialCopying(pending uint32) {
	for ; pending != 0; pending &= pending - 1 {
		g.copyBackReferences(pending&-pending, bits.TrailingZeros32(pending))
	}
}

// multiRoundResolution is Figure 5.
//
// All literals are written, so the output has no gap below the write position of
// the first pending lane: that is the high-water mark. That lane always copies,
// for a match that overlaps its own output never lies below the mark.
func (g *group) multiRoundResolution(votes uint32) {
	for votes != 0 {
		firstPending := bits.TrailingZeros32(votes)
		highWaterMark := shuffle(&g.writePos, firstPending)
		ready := ballot(func(lane int) bool {
			pending := votes>>lane&1 != 0
			return pending && (g.readPos[lane]+g.length[lane] <= highWaterMark || lane == firstPending)
		})
		g.copyBackReferences(ready, firstPending)
		votes &^= ready
	}
}
