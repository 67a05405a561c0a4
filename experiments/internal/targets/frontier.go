package targets

import (
	"fmt"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

// The decompression frontier: for each peer, some level of Gompresso should reach the peer's
// compression ratio and decompress faster than the peer.

const (
	// sameRatio is the share of a peer's ratio that a level must reach to be compared with the peer.
	sameRatio     = 0.98
	frontierSpeed = "speed at its ratio"
)

// requiredSpeedUps gives the speed-up required over each built-in peer. Over any other peer it is 1.
var requiredSpeedUps = map[string]float64{"lz4-c:level=9": 1.1, "zstd:level=3": 2.5, "zstd:level=9": 2}

// frontierLevels returns the SPEC of each level, on each of these back ends.
func frontierLevels(backends ...string) (specs []string) {
	for _, codec := range []string{fastByte, fastBit} {
		for level := 1; level <= 9; level++ {
			for _, backend := range backends {
				specs = append(specs, fmt.Sprint(codec, ":level=", level, backend))
			}
		}
	}
	return specs
}

// frontierBackends returns the best back end, and AVX2 if that is not already the best. Timing the
// same code twice and taking the faster result would overstate its speed.
func frontierBackends() []string {
	if best, err := codecs.Parse(fastByte); err == nil && best.Traits().Kernel == "avx2" {
		return []string{""}
	}
	return []string{"", avx2}
}

// frontier compares each peer on one input with the fastest level that reaches about the peer's ratio.
// It returns one target per peer and decoding kernel.
func frontier(group []results.Record) (reached []Target) {
	levels := levelsTimedOnce(group)
	for _, peer := range group {
		least, isPeer := requiredSpeedUp(&peer)
		if !isPeer {
			continue
		}
		for _, onKernel := range results.GroupBy(levels, func(r *results.Record) string { return r.Kernel }) {
			t := Target{
				Codec: "none on " + onKernel[0].Kernel, Measure: frontierSpeed, Least: least,
				Baselines: []string{peer.Codec}, Dataset: peer.Dataset.Label(),
			}
			candidates := withRatioOf(&peer, onKernel)
			t.MissesRatio = peer.OK() && len(candidates) == 0
			for _, r := range candidates {
				if ours := decodeSpeed.Over(&r, &peer); peer.OK() && ours.Median > t.Ours {
					t = t.reaching(ours)
					t.Codec = r.Codec
				}
			}
			reached = append(reached, t)
		}
	}
	return reached
}

// levelsTimedOnce returns the records of our levels. Where the best back end is AVX2, it leaves out
// those that ask for AVX2 by name, as they time the same code a second time.
func levelsTimedOnce(records []results.Record) []results.Record {
	onBest, onAVX2 := frontierLevels(""), frontierLevels(avx2)
	levels := results.Filter(records, func(r *results.Record) bool { return r.OK() && isAny(r, onBest) })
	if len(levels) > 0 && levels[0].Kernel == "avx2" {
		return levels
	}
	forcedToAVX2 := results.Filter(records, func(r *results.Record) bool { return r.OK() && isAny(r, onAVX2) })
	return append(levels, forcedToAVX2...)
}

// withRatioOf returns the levels that compress well enough to be compared with a peer.
func withRatioOf(peer *results.Record, levels []results.Record) []results.Record {
	return results.Filter(levels, func(r *results.Record) bool { return r.Ratio() >= sameRatio*peer.Ratio() })
}

// requiredSpeedUp returns the speed-up required over a peer. A case that is measured only for one of the
// targets in targets.go is not a peer.
func requiredSpeedUp(r *results.Record) (least float64, isPeer bool) {
	for spec, floor := range requiredSpeedUps {
		if is(r, spec) {
			return floor, true
		}
	}
	return 1, !isAny(r, namedByGoals()) && r.Adapter != "memcpy" && !paper.IsGompresso(r.Adapter)
}
