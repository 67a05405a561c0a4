package plots

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/results"
)

// A measure is what a y axis shows of a record. It gives the zero Estimate if the record lacks it.
type measure struct {
	label string
	of    func(*results.Record) results.Estimate
}

func timing(t *results.Timing) *results.Timing { return cmp.Or(t, new(results.Timing)) }

func counts(r *results.Record) *results.Counts { return cmp.Or(r.Counts, new(results.Counts)) }

func meanRounds(r *results.Record) float64 { return counts(r).PerGroup(counts(r).Rounds) }

func timed(r *results.Record) bool { return r.Decompress != nil }

func exhaustive(r *results.Record) bool { return r.Params["search"] == "exhaustive" }

var (
	compression = measure{"Compression speed (MB/s)", func(r *results.Record) results.Estimate { return timing(r.Compress).MBps }}
	speed       = measure{"Decompression speed (GB/s)", func(r *results.Record) results.Estimate {
		return timing(r.Decompress).MBps.Over(results.Exact(1000))
	}}
	ratio = measure{"Compression ratio", func(r *results.Record) results.Estimate { return results.Exact(r.Ratio()) }}
	steps = measure{"Lock-step copy steps per KiB", func(r *results.Record) results.Estimate {
		return results.Exact(float64(counts(r).CopySteps) * 1024 / float64(r.Dataset.Size))
	}}
	laneTransactions = transactions(func(c *results.Counts) int64 { return c.LaneTransactions })
	warpTransactions = transactions(func(c *results.Counts) int64 { return c.WarpTransactions })
)

func transactions(count func(*results.Counts) int64) measure {
	return measure{"Memory transactions per KiB", func(r *results.Record) results.Estimate {
		return results.Exact(float64(count(counts(r))) * 1024 / float64(r.Dataset.Size))
	}}
}

func byData(records []results.Record) [][]results.Record {
	return results.GroupBy(records, func(r *results.Record) string { return r.Dataset.Role + r.Dataset.Name })
}

// collect makes a series of the records that have each name.
func collect(records []results.Record, name func(*results.Record) string, x func(*results.Record) float64, y measure) (all []series) {
	for _, group := range results.GroupBy(records, name) {
		s := series{name: name(&group[0]), look: lookOf(&group[0])}
		s.dashes = alike(all, s.look)
		for i := range group {
			s.points = append(s.points, point{x(&group[i]), y.of(&group[i])})
		}
		slices.SortStableFunc(s.points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
		all = append(all, s)
	}
	return all
}

// alike counts the series that have a look, so that one more can be told apart by its dashes.
func alike(all []series, l look) (n int) {
	for _, s := range all {
		if s.look == l {
			n++
		}
	}
	return n
}

// barChart has a category for each label, and a bar in it for each name.
func barChart(records []results.Record, category, name func(*results.Record) string, y measure) chart {
	categories := distinct(records, category)
	index := func(r *results.Record) float64 { return float64(slices.Index(categories, category(r))) }
	return chart{kind: bars, x: axis{categories: categories}, y: axis{label: y.label}, series: collect(records, name, index, y)}
}

// nthLook is for series that are not codecs: a colour of the palette, and a marker to go with it.
func nthLook(n int) look {
	return look{color: palette[n%len(palette)], shape: []shape{circle, square, up, diamond}[n%4]}
}

// recolor gives bars that are not codecs the colours of the palette.
func recolor(c chart) chart {
	for i := range c.series {
		c.series[i].look, c.series[i].dashes = look{color: nthLook(i).color, shape: square}, 0
	}
	return c
}

func param(name string) func(*results.Record) float64 {
	return func(r *results.Record) float64 { return r.Number(name) }
}

// sweepAxis is that of a parameter.
func sweepAxis(name, label string) axis {
	if !slices.Contains([]string{"block", "window", "staleness"}, name) {
		return axis{label: label, log: name != "cwl", format: func(v float64) string { return tick(v).Label }}
	}
	return axis{label: label + " (bytes)", log: true, format: func(v float64) string { return strings.TrimSuffix(bytesize.Format(int64(v)), "B") }}
}
