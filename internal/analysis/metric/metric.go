// Package metric reads measured values from records, for plots to draw and for claims to test.
//
// A metric is either exact, like a size or a count, or it is estimated from timed samples and has a
// 95% interval. metric.go lists the metrics. timing.go turns samples into estimates, and divides the
// metric of one case by that of another. relative.go uses that to give speeds relative to a baseline.
package metric

import (
	"cmp"
	"slices"

	"github.com/gompbench/gompbench/results"
)

// A Measure is something that a run does to a case, beyond compressing and verifying it.
type Measure string

// The measures, as an experiment's file names them.
const (
	Sizes         Measure = "ratio" // always measured
	Decompression Measure = "decompress"
	Compression   Measure = "compress"
	Counts        Measure = "counts"
	Energy        Measure = "energy" // of decompression
)

// Measures lists them all.
var Measures = []Measure{Decompression, Compression, Sizes, Counts, Energy}

// A Metric is a value that a case may have.
type Metric struct {
	Name  string // that of its CSV column
	Label string // for an axis, with the unit
	Needs Measure
	// IsRelative says that it also needs a baseline.
	IsRelative bool
	// IsSum says that it grows with the size of the input.
	IsSum bool

	// Exactly one of exact and estimate is set.
	exact    func(*results.Record) float64
	estimate func(*results.Timing) results.Estimate
	sample   sampleValue // set if the samples of two cases can be paired by round
}

// The metrics that code refers to. [All] has more.
var (
	Ratio           = Metric{Name: "ratio", Label: "Compression ratio", Needs: Sizes, exact: (*results.Record).Ratio}
	DecompressSpeed = speed("decompress_mbps", "Decompression speed (MB/s)", Decompression)
	CompressSpeed   = speed("compress_mbps", "Compression speed (MB/s)", Compression)
	DecompressCPU   = cpuTime("decompress_cpu_s_per_gb", "CPU seconds to decompress 1 GB", Decompression)
	Joules          = Metric{
		Name: "decompress_joules_per_gb", Label: "Energy (J per GB)", Needs: Energy, sample: joulesPerGB,
		estimate: func(t *results.Timing) results.Estimate { return t.JoulesPerGB },
	}

	MeanRounds = count("mean_rounds", "Mean rounds per group",
		func(c *results.Counts) float64 { return c.PerGroup(c.Rounds) })
	MeanMatchLength  = count("mean_match_length", "Mean match length (bytes)", (*results.Counts).MeanMatchLength)
	CopySteps        = sum("copy_steps", "Copy steps", func(c *results.Counts) int64 { return c.CopySteps })
	LaneTransactions = sum("lane_transactions", "Memory transactions, copy=lane",
		func(c *results.Counts) int64 { return c.LaneTransactions })
	WarpTransactions = sum("warp_transactions", "Memory transactions, copy=warp",
		func(c *results.Counts) int64 { return c.WarpTransactions })
)

// All lists the metrics that an experiment's file may name.
var All = []Metric{
	Ratio, DecompressSpeed, CompressSpeed,
	relative("decompress_relative", "Relative decompression speed", Decompression),
	relative("compress_relative", "Relative compression speed", Compression),
	DecompressCPU,
	cpuTime("compress_cpu_s_per_gb", "CPU seconds to compress 1 GB", Compression),
	Joules,
	{
		Name: "compressed_size", Label: "Compressed size (bytes)", Needs: Sizes, IsSum: true,
		exact: func(r *results.Record) float64 { return float64(r.CompressedSize) },
	},
	{
		Name: "peak_memory", Label: "Peak memory (bytes)", Needs: Sizes,
		exact: func(r *results.Record) float64 { return float64(r.PeakMemory) },
	},
	MeanRounds,
	count("max_rounds", "Most rounds in a group", func(c *results.Counts) float64 { return float64(c.MaxRounds) }),
	MeanMatchLength, CopySteps, LaneTransactions, WarpTransactions,
}

func speed(name, label string, needs Measure) Metric {
	m := Metric{Name: name, Label: label, Needs: needs, sample: mbps}
	m.estimate = func(t *results.Timing) results.Estimate { return t.MBps }
	return m
}

func cpuTime(name, label string, needs Measure) Metric {
	m := Metric{Name: name, Label: label, Needs: needs, sample: cpuSecondsPerGB}
	m.estimate = func(t *results.Timing) results.Estimate { return t.CPUSecondsPerGB }
	return m
}

func relative(name, label string, needs Measure) Metric {
	m := Metric{Name: name, Label: label, Needs: needs, IsRelative: true}
	m.estimate = func(t *results.Timing) results.Estimate { return t.Relative }
	return m
}

func count(name, label string, value func(*results.Counts) float64) Metric {
	return Metric{Name: name, Label: label, Needs: Counts, exact: func(r *results.Record) float64 {
		return value(cmp.Or(r.Counts, new(results.Counts)))
	}}
}

func sum(name, label string, value func(*results.Counts) int64) Metric {
	m := count(name, label, func(c *results.Counts) float64 { return float64(value(c)) })
	m.IsSum = true
	return m
}

// Lookup returns the metric with a name.
func Lookup(name string) (Metric, bool) {
	if i := slices.IndexFunc(All, func(m Metric) bool { return m.Name == name }); i >= 0 {
		return All[i], true
	}
	return Metric{}, false
}

// IsTimed reports whether the metric comes from samples, and so has noise.
func (m Metric) IsTimed() bool { return m.estimate != nil }

// Timing returns the record's timing of compression or of decompression, whichever the metric is
// about. It returns nil if that was not timed.
func (m Metric) Timing(r *results.Record) *results.Timing {
	if m.Needs == Compression {
		return r.Compress
	}
	return r.Decompress
}

// Of returns the metric of a record, or the zero Estimate if the record lacks it.
func (m Metric) Of(r *results.Record) results.Estimate {
	if !m.IsTimed() {
		return results.Exact(m.exact(r))
	}
	return m.estimate(cmp.Or(m.Timing(r), new(results.Timing)))
}
