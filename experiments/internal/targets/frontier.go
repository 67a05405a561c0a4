package targets

import (
	"fmt"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

// The decode frontier: at each peer's ratio, some level of Gompresso is to decode faster than it does.

const (
	// sameRatio is the share of a peer's ratio that a level needs, to be held against it.
	sameRatio     = 0.98
	frontierSpeed = "speed at its ratio"
)

// floors are the multiples of the built-in peers' speeds. That of any other peer is 1.
var floors = map[string]float64{"lz4-c:level=9": 1.1, "zstd:level=3": 2.5, "zstd:level=9": 2}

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

// frontierBackends returns the best back end, and AVX2 if that is another. The faster of two
// timings of the same code would flatter it.
func frontierBackends() []string {
	if best, err := codecs.Parse(fastByte); err == nil && best.Traits().Kernel == "avx2" {
		return []string{""}
	}
	return []string{"", avx2}
}

// frontier holds the fastest level with about its ratio against each peer of one input.
func frontier(panel []results.Record) (reached []Target) {
	levels := levelsTimedOnce(panel)
	for _, peer := range panel {
		least, isPeer := floorOf(&peer)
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
	return append(levels, results.Filter(records, func(r *results.Record) bool { return r.OK() && isAny(r, onAVX2) })...)
}

// withRatioOf returns the levels that compress well enough to be held against a peer.
func withRatioOf(peer *results.Record, levels []results.Record) []results.Record {
	return results.Filter(levels, func(r *results.Record) bool { return r.Ratio() >= sameRatio*peer.Ratio() })
}

// floorOf returns the multiple of a peer's speed that is to be reached. The cases that are there
// only for other targets are no peers.
func floorOf(r *results.Record) (least float64, isPeer bool) {
	for spec, floor := range floors {
		if is(r, spec) {
			return floor, true
		}
	}
	return 1, !isAny(r, namedByGoals()) && r.Adapter != "memcpy" && !paper.IsGompresso(r.Adapter)
}
