package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/targets"
	"github.com/gompbench/gompbench/results"
)

// A Comparison compares another codec, the peer, with the level of Gompresso that compresses fastest
// among those that reach at least 98% of the peer's ratio. It covers one input, or it is the geometric
// mean over all inputs.
type Comparison targets.Comparison

// CompressionFrontier returns, for each peer, a Comparison on each input and then their mean.
func CompressionFrontier(records []results.Record) (lines []Comparison) {
	for _, c := range targets.CompressionFrontier(records) {
		lines = append(lines, Comparison(c))
	}
	return lines
}
