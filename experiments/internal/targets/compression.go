package targets

import (
	"math"
	"slices"
	"strconv"

	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

// A Comparison is one line of the compression frontier. It compares a peer with the level that
// compresses fastest among those that reach at least 98% of the peer's ratio. It covers one input, or
// it is the geometric mean over all inputs.
type Comparison struct {
	Peer    string
	Threads int
	// Dataset is empty in a mean. So are Codec and Level, which name our level, and the two ratios.
	Dataset          string
	Codec, Level     string
	Ratio, PeerRatio float64
	// Compress and Decompress are speeds relative to the peer's, or zero if they were not measured.
	Compress, Decompress results.Estimate

	// LeastCompress and LeastDecompress are the relative speeds that the mean must reach. If IsAim is
	// set, they are only desirable and not required.
	LeastCompress, LeastDecompress float64
	IsAim                          bool

	// Inputs counts the inputs of the line, and Compared those that its relative speeds cover.
	Inputs, Compared int
	// MissesRatio says that no level reaches the peer's ratio on this input. In a mean it says that
	// this is so on an input where the ratio is required, and the target is then not met.
	MissesRatio bool
}

// A peerGoal is what the compression frontier asks against one peer.
type peerGoal struct {
	spec                 string
	compress, decompress float64
	isAim                bool
	byteOnly             bool // Bit's levels are not considered
	mayMissRatio         bool // the mean leaves out the inputs on which no level reaches the ratio
}

var peerGoals = []peerGoal{
	{spec: "zstd:level=1", compress: 1, decompress: 2.5, isAim: true},
	{spec: "zstd:level=3", compress: 0.6, decompress: 2.3},
	{spec: "zstd:level=6", compress: 1, decompress: 2.5, isAim: true},
	{spec: "zstd:level=9", compress: 0.7, decompress: 2.3},
	{spec: "zstd:level=12", compress: 1, decompress: 2.5, isAim: true},
	{spec: "zstd:level=19", compress: 1, decompress: 2.3, mayMissRatio: true},
	{spec: "lz4-c:level=3", compress: 0.6, decompress: 1.3, byteOnly: true},
}

// addedPeerGoals are for codecs that are not built in, and apply only if the user has added those.
var addedPeerGoals = []peerGoal{
	{spec: "misa77:level=1", compress: 1, decompress: 0.9, byteOnly: true},
}

// goalAgainst returns the goal for a peer that the user has added. Unless addedPeerGoals has one, the
// aim is to be as fast as the peer.
func goalAgainst(peer *results.Record) peerGoal {
	for _, g := range addedPeerGoals {
		if is(peer, g.spec) {
			return g
		}
	}
	return peerGoal{spec: peer.Codec, compress: 1, decompress: 1, isAim: true}
}

func namedByPeerGoals() (specs []string) {
	for _, g := range peerGoals {
		specs = append(specs, g.spec)
	}
	return specs
}

// isUsersPeer reports whether a case is there only because the user asked for it.
func isUsersPeer(r *results.Record) bool {
	if r.Adapter == "memcpy" || paper.IsGompresso(r.Adapter) {
		return false
	}
	return !isAny(r, namedByTargets())
}

// CompressionFrontier returns, for each peer, a line for each input and then their mean.
func CompressionFrontier(records []results.Record) (lines []Comparison) {
	records = results.Filter(records, func(r *results.Record) bool { return !r.IsTotal() })
	for _, run := range results.GroupBy(records, func(r *results.Record) string { return strconv.Itoa(r.Threads) }) {
		all := slices.Clone(peerGoals)
		usersPeers := results.Filter(run, isUsersPeer)
		for _, peer := range results.GroupBy(usersPeers, func(r *results.Record) string { return r.Codec }) {
			all = append(all, goalAgainst(&peer[0]))
		}
		for _, g := range all {
			var byInput []Comparison
			for _, cases := range byInputAndThreads(run) {
				byInput = append(byInput, g.on(cases))
			}
			lines = append(append(lines, byInput...), g.mean(byInput))
		}
	}
	return lines
}

func (g peerGoal) line(threads int) Comparison {
	return Comparison{
		Peer: g.spec, Threads: threads, LeastCompress: g.compress, LeastDecompress: g.decompress, IsAim: g.isAim,
	}
}

// on compares the peer with our levels on one input.
func (g peerGoal) on(cases []results.Record) Comparison {
	c := g.line(cases[0].Threads)
	c.Dataset, c.Inputs = cases[0].Dataset.Label(), 1
	peer, specs := find(cases, g.spec), frontierLevels("")
	levels := results.Filter(cases, func(r *results.Record) bool {
		return r.OK() && isAny(r, specs) && (r.Adapter == fastByte || !g.byteOnly)
	})
	if !peer.OK() || len(levels) == 0 {
		return c
	}
	c.PeerRatio = peer.Ratio()
	levels = withRatioOf(peer, levels)
	c.MissesRatio = len(levels) == 0
	for _, r := range levels {
		if !isTimed(&r) || !isTimed(peer) {
			continue
		}
		compress := encodeSpeed.Over(&r, peer)
		if compress.Median > c.Compress.Median {
			c.Codec, c.Level, c.Ratio, c.Compared = r.Adapter, r.Params["level"], r.Ratio(), 1
			c.Compress, c.Decompress = compress, decodeSpeed.Over(&r, peer)
		}
	}
	return c
}

func isTimed(r *results.Record) bool {
	return encodeSpeed.Of(r).Median > 0 && decodeSpeed.Of(r).Median > 0
}

// mean sums up the lines of the inputs. It has no relative speeds if an input was not measured.
func (g peerGoal) mean(byInput []Comparison) Comparison {
	mean := g.line(byInput[0].Threads)
	mean.Inputs = len(byInput)
	var compress, decompress []results.Estimate
	missed := 0
	for _, c := range byInput {
		if c.MissesRatio {
			missed++
		} else if c.Compared > 0 {
			compress, decompress = append(compress, c.Compress), append(decompress, c.Decompress)
		}
	}
	mean.MissesRatio = missed == mean.Inputs || missed > 0 && !g.mayMissRatio
	if len(compress) > 0 && len(compress)+missed == mean.Inputs {
		mean.Compared = len(compress)
		mean.Compress, mean.Decompress = geometricMean(compress), geometricMean(decompress)
	}
	return mean
}

// geometricMean has an interval if every estimate has one. The inputs are timed apart, so their
// errors are taken as independent, and those of the logarithms add as squares.
func geometricMean(estimates []results.Estimate) results.Estimate {
	var sum, below, above float64
	hasInterval := true
	for _, e := range estimates {
		sum += math.Log(e.Median)
		below = math.Hypot(below, math.Log(e.Median/e.Low))
		above = math.Hypot(above, math.Log(e.High/e.Median))
		hasInterval = hasInterval && e.Low > 0 && e.High > 0
	}
	n := float64(len(estimates))
	mean := results.Estimate{Median: math.Exp(sum / n)}
	if hasInterval {
		mean.Low, mean.High = math.Exp((sum-below)/n), math.Exp((sum+above)/n)
	}
	return mean
}
