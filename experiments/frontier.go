package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/targets"
	"github.com/gompbench/gompbench/results"
)

// A Comparison holds a peer against the level of Gompresso that compresses fastest among those with
// at least 98% of its ratio, on one input or as the geometric mean over all inputs.
type Comparison targets.Comparison

// CompressionFrontier returns, for each peer, a Comparison on each input and then their mean.
func CompressionFrontier(records []results.Record) (lines []Comparison) {
	for _, c := range targets.CompressionFrontier(records) {
		lines = append(lines, Comparison(c))
	}
	return lines
}
