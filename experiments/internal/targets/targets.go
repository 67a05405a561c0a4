// Package targets compares Gompresso's speeds and ratios on a CPU with the targets that this project
// has set for it. These are not the paper's claims. Every target is relative to another codec that is
// measured in the same run, which is called a peer.
//
// targets.go has the targets for fixed settings of Gompresso. The other two files first find the levels
// of Gompresso that reach a peer's compression ratio. frontier.go then takes the level that decompresses
// fastest, and compression.go the one that compresses fastest.
package targets

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

// A Target is a speed or a ratio that Gompresso should reach on a CPU, relative to the best of some baselines.
type Target struct {
	Codec, Measure string
	Baselines      []string
	Least          float64

	Dataset string
	Ours    float64 // 0 if a codec is missing or has failed
	// Low and High are the 95% interval of Ours, or 0 if there are too few samples for one.
	Low, High float64
	// MissesRatio says that Ours is 0 because no level reaches the ratio of the peer in Baselines.
	MissesRatio bool
}

const (
	fastByte, fastBit   = paper.Byte, paper.Bit
	paperByte, paperBit = fastByte + ":preset=paper", fastBit + ":preset=paper"
	avx2, plainGo       = ":backend=avx2", ":backend=go"
	firstLevel          = ":level=1"
)

// A measure is a metric together with its name in [Target.Measure].
type measure struct {
	metric.Metric
	words string
}

var (
	decodeSpeed      = measure{metric.DecompressSpeed, "decompression speed"}
	encodeSpeed      = measure{metric.CompressSpeed, "compression speed"}
	compressionRatio = measure{metric.Ratio, "ratio"}
)

// A goal is a target before it has been measured.
type goal struct {
	codec     string
	measure   measure
	least     float64
	baselines []string
}

func over(codec string, m measure, least float64, baselines ...string) goal {
	return goal{codec, m, least, baselines}
}

var goals = []goal{
	over(fastByte, decodeSpeed, 2, "lz4", "lz4-c"),
	over(fastByte, compressionRatio, 1.05, "lz4"),
	over(fastBit, decodeSpeed, 1.5, "zstd"),
	over(fastBit, decodeSpeed, 1, "libdeflate"),
	over(fastBit, compressionRatio, 0.97, "zlib-c"),
	over(paperByte, decodeSpeed, 1.35, "lz4"),
	over(paperBit, decodeSpeed, 3, "zlib-c"),
	over(fastByte+avx2, decodeSpeed, 1.5, "lz4"),
	over(fastBit+avx2, decodeSpeed, 1, "zstd"),
	over(fastByte+plainGo, decodeSpeed, 1.5, "snappy"),
	over(fastBit+plainGo, decodeSpeed, 2, "zlib"),
	over(fastByte+firstLevel, encodeSpeed, 0.8, "lz4"),
	over(fastByte+firstLevel, compressionRatio, sameRatio, "lz4"),
	over(fastBit+firstLevel, encodeSpeed, 0.5, "zstd"+firstLevel),
	over(fastByte, encodeSpeed, 1, "zlib-c"),
	over(fastBit, encodeSpeed, 1, "zlib-c"),
	over(paperByte, encodeSpeed, 1, "zlib-c"),
	over(paperBit, encodeSpeed, 1, "zlib-c"),
}

// Codecs returns the SPECs that the targets name and that can run here.
func Codecs() (specs []string) {
	specs = slices.Concat(namedByTargets(), frontierLevels(frontierBackends()...))
	slices.Sort(specs)
	return slices.DeleteFunc(slices.Compact(specs), func(spec string) bool {
		_, err := codecs.Parse(spec)
		return err != nil
	})
}

// namedByTargets returns the SPECs of the goals and of both frontiers' peers.
func namedByTargets() []string {
	return slices.Concat(namedByGoals(), slices.Collect(maps.Keys(requiredSpeedUps)), namedByPeerGoals())
}

func namedByGoals() (specs []string) {
	for _, g := range goals {
		specs = append(append(specs, g.codec), g.baselines...)
	}
	return specs
}

// is reports whether a record is the case that a SPEC means, however either is written.
func is(r *results.Record, text string) bool {
	spec, err := codecs.Parse(text)
	if err != nil {
		return r.Codec == text // it was measured where the codec is installed
	}
	return r.Codec == text || r.Adapter == spec.Adapter().Name && maps.Equal(r.Params, spec.Traits().Params)
}

func isAny(r *results.Record, specs []string) bool {
	return slices.ContainsFunc(specs, func(spec string) bool { return is(r, spec) })
}

// find returns the record of a SPEC, or an empty one.
func find(group []results.Record, spec string) *results.Record {
	if i := slices.IndexFunc(group, func(r results.Record) bool { return is(&r, spec) }); i >= 0 {
		return &group[i]
	}
	return new(results.Record)
}

// TimesCompression reports whether a target needs a SPEC's compression speed.
func TimesCompression(spec codecs.Spec) bool {
	r := &results.Record{Codec: spec.String(), Adapter: spec.Adapter().Name, Params: spec.Traits().Params}
	if isAny(r, frontierLevels("")) || isAny(r, namedByPeerGoals()) || isUsersPeer(r) {
		return true
	}
	return slices.ContainsFunc(goals, func(g goal) bool {
		return g.measure.Needs == metric.Compression && (is(r, g.codec) || isAny(r, g.baselines))
	})
}

// Reached returns each target with what was reached on each input.
func Reached(records []results.Record) (reached []Target) {
	for _, group := range byInputAndThreads(records) {
		for _, g := range goals {
			reached = append(reached, g.on(group))
		}
		reached = append(reached, frontier(group)...)
	}
	return reached
}

// byInputAndThreads groups the records whose cases were timed in turn.
func byInputAndThreads(records []results.Record) [][]results.Record {
	return results.GroupBy(records, func(r *results.Record) string { return fmt.Sprint(r.Dataset, r.Threads) })
}

func (g goal) on(group []results.Record) Target {
	t := Target{
		Codec: g.codec, Measure: g.measure.words, Baselines: g.baselines, Least: g.least,
		Dataset: group[0].Dataset.Label(),
	}
	best := new(results.Record)
	for _, spec := range g.baselines {
		r := find(group, spec)
		if g.measure.Of(r).Median == 0 {
			return t
		}
		if g.measure.Of(r).Median > g.measure.Of(best).Median {
			best = r
		}
	}
	return t.reaching(g.measure.Over(find(group, g.codec), best))
}

func (t Target) reaching(e results.Estimate) Target {
	t.Ours, t.Low, t.High = e.Median, e.Low, e.High
	return t
}
