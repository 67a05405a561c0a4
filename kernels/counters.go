package kernels

// Counters describe the work of decoding on a 32-lane warp. They depend on the
// data and the strategy, and not on the hardware.
type Counters struct {
	Groups       int64 // groups of up to WarpSize sequences
	Sequences    int64
	Matches      int64 // sequences that have a back-reference
	MatchBytes   int64
	LiteralBytes int64

	// Rounds is the number of times that a warp copied back-references, and
	// MaxRounds the most that one group took.
	Rounds, MaxRounds int64
	// RoundBytes[r] is the back-reference bytes copied in round r+1 of their group.
	RoundBytes [WarpSize]int64
	// CopySteps is the number of steps that all copies take when the lanes run in lock step. A lane moves up
	// to 8 bytes per step, and the warp waits for its slowest lane.
	CopySteps int64
	// LaneTransactions and WarpTransactions count memory transactions. Each load or store of the warp costs
	// one per aligned 32-byte segment that it touches. The first count is for copy=lane, where each lane
	// copies its own sequence, and the second for copy=warp, where the lanes share the copies. docs/gpu.md
	// describes the model.
	LaneTransactions, WarpTransactions int64
}

// Add adds the work of o to c.
func (c *Counters) Add(o Counters) {
	c.Groups += o.Groups
	c.Sequences += o.Sequences
	c.Matches += o.Matches
	c.MatchBytes += o.MatchBytes
	c.LiteralBytes += o.LiteralBytes
	c.Rounds += o.Rounds
	c.MaxRounds = max(c.MaxRounds, o.MaxRounds)
	for r, n := range o.RoundBytes {
		c.RoundBytes[r] += n
	}
	c.CopySteps += o.CopySteps
	c.LaneTransactions += o.LaneTransactions
	c.WarpTransactions += o.WarpTransactions
}

// MeanRounds returns the mean number of rounds per group, or 0 if there were no groups.
func (c *Counters) MeanRounds() float64 {
	return float64(c.Rounds) / float64(max(c.Groups, 1))
}

// MeanMatchLength returns the mean length of a back-reference in bytes, or 0 if there were none.
func (c *Counters) MeanMatchLength() float64 {
	return float64(c.MatchBytes) / float64(max(c.Matches, 1))
}
