// Package targets holds Gompresso's speeds and ratios against those that it is meant to reach.
package targets

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/results"
)

// A Target is a multiple of the best of some baselines that Gompresso is meant to reach on a CPU.
type Target struct {
	Codec, Measure string
	Baselines      []string
	Least          float64

	Dataset string
	Ours    float64 // 0 if a codec is missing or has failed
}

const (
	fastByte, fastBit   = "gompresso-byte", "gompresso-bit"
	paperByte, paperBit = fastByte + ":preset=paper", fastBit + ":preset=paper"
	avx2, plainGo       = ":backend=avx2", ":backend=go"
	firstLevel          = ":level=1"

	decodeSpeed, encodeSpeed, compressionRatio = "decompression speed", "compression speed", "ratio"
)

func target(codec, measure string, least float64, baselines ...string) Target {
	return Target{Codec: codec, Measure: measure, Least: least, Baselines: baselines}
}

var targets = []Target{
	target(fastByte, decodeSpeed, 2, "lz4", "lz4-c"),
	target(fastByte, compressionRatio, 1.05, "lz4"),
	target(fastBit, decodeSpeed, 1.5, "zstd"),
	target(fastBit, decodeSpeed, 1, "libdeflate"),
	target(fastBit, compressionRatio, 0.97, "zlib-c"),
	target(paperByte, decodeSpeed, 1.35, "lz4"),
	target(paperBit, decodeSpeed, 3, "zlib-c"),
	target(fastByte+avx2, decodeSpeed, 1.5, "lz4"),
	target(fastBit+avx2, decodeSpeed, 1, "zstd"),
	target(fastByte+plainGo, decodeSpeed, 1.5, "snappy"),
	target(fastBit+plainGo, decodeSpeed, 2, "zlib"),
	target(fastByte+firstLevel, encodeSpeed, 0.8, "lz4"),
	target(fastByte+firstLevel, compressionRatio, sameRatio, "lz4"),
	target(fastBit+firstLevel, encodeSpeed, 0.5, "zstd"+firstLevel),
	target(fastByte, encodeSpeed, 1, "zlib-c"),
	target(fastBit, encodeSpeed, 1, "zlib-c"),
	target(paperByte, encodeSpeed, 1, "zlib-c"),
	target(paperBit, encodeSpeed, 1, "zlib-c"),
}

// Codecs returns the SPECs that the targets name and that can run here.
func Codecs() (specs []string) {
	specs = slices.Concat(namedByTargets(), slices.Collect(maps.Keys(floors)), frontierLevels(frontierBackends()...))
	slices.Sort(specs)
	return slices.DeleteFunc(slices.Compact(specs), func(spec string) bool {
		_, err := codecs.Parse(spec)
		return err != nil
	})
}

func namedByTargets() (specs []string) {
	for _, t := range targets {
		specs = append(append(specs, t.Codec), t.Baselines...)
	}
	return specs
}

// TimesCompression reports whether a target needs a SPEC's compression speed.
func TimesCompression(spec string) bool {
	return slices.ContainsFunc(targets, func(t Target) bool {
		return t.Measure == encodeSpeed && (t.Codec == spec || slices.Contains(t.Baselines, spec))
	})
}

// Reached returns each target with what was reached on each input.
func Reached(records []results.Record) (reached []Target) {
	for _, panel := range results.GroupBy(records, func(r *results.Record) string { return fmt.Sprint(r.Dataset.Name, r.Threads) }) {
		for _, t := range targets {
			value := func(spec string) float64 {
				r := new(results.Record)
				if i := slices.IndexFunc(panel, func(r results.Record) bool { return r.Codec == spec }); i >= 0 {
					r = &panel[i]
				}
				return map[string]float64{
					decodeSpeed: judge.Speed(r).Median, encodeSpeed: judge.CompressionSpeed(r).Median, compressionRatio: r.Ratio(),
				}[t.Measure]
			}
			var baselines []float64
			for _, spec := range t.Baselines {
				baselines = append(baselines, value(spec))
			}
			if t.Dataset = panel[0].Dataset.Label(); slices.Min(baselines) > 0 {
				t.Ours = value(t.Codec) / slices.Max(baselines)
			}
			reached = append(reached, t)
		}
		reached = append(reached, frontier(panel)...)
	}
	return reached
}
