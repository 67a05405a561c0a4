// Package figures builds the charts that are not declared in TOML files: the paper's figures of
// measurements, the ablation, and the figures of gompbench bench. Each drawing function takes the
// successful records of one experiment, and is given at least one.
//
// selection.go picks the records of each figure. series.go turns records into series, and curves.go
// joins the levels of a codec into a curve. changes.go describes the steps of the ablation in words.
// Each of the other files holds one figure, or a few of the same kind.
package figures

import (
	"cmp"
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/look"
	"github.com/gompbench/gompbench/results"
)

// A measure is what a y axis shows of a record. It gives the zero Estimate if the record lacks it.
type measure struct {
	label string
	of    func(*results.Record) results.Estimate
}

var (
	compression = measure{metric.CompressSpeed.Label, metric.CompressSpeed.Of}
	ratio       = measure{metric.Ratio.Label, metric.Ratio.Of}
	speed       = measure{"Decompression speed (GB/s)", func(r *results.Record) results.Estimate {
		return metric.DecompressSpeed.Of(r).Over(results.Exact(1000))
	}}
	steps            = perKiB("Lock-step copy steps per KiB", metric.CopySteps)
	laneTransactions = perKiB("Memory transactions per KiB", metric.LaneTransactions)
	warpTransactions = perKiB("Memory transactions per KiB", metric.WarpTransactions)
)

func perKiB(name string, count metric.Metric) measure {
	return measure{name, func(r *results.Record) results.Estimate {
		return results.Exact(count.Of(r).Median * 1024 / float64(r.Dataset.Size))
	}}
}

func meanRounds(r *results.Record) float64 { return metric.MeanRounds.Of(r).Median }

func timed(r *results.Record) bool { return r.Decompress != nil }

func exhaustive(r *results.Record) bool { return r.Params["search"] == "exhaustive" }

func isGompresso(r results.Record) bool { return paper.IsGompresso(r.Adapter) }

// A namer gives the text by which a figure shows a record, and a placer its place on the x axis.
type (
	namer  = func(*results.Record) string
	placer = func(*results.Record) float64
)

func byData(records []results.Record) [][]results.Record {
	return results.GroupBy(records, label.Input)
}

// collect makes one series per distinct name, with its points sorted by x.
func collect(records []results.Record, name namer, x placer, y measure) (all []chart.Series) {
	for _, group := range results.GroupBy(records, name) {
		s := chart.Series{Name: name(&group[0]), Look: look.Codec(group[0].Adapter)}
		s.Dashes = alike(all, s.Look)
		for i := range group {
			s.Points = append(s.Points, chart.Point{X: x(&group[i]), Y: y.of(&group[i])})
		}
		slices.SortStableFunc(s.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		all = append(all, s)
	}
	return all
}

// alike counts the series that have a look, so that one more can be told apart by its dashes.
func alike(all []chart.Series, l look.Look) (n int) {
	for _, s := range all {
		if s.Look == l {
			n++
		}
	}
	return n
}

// barChart has a category for each label, and a bar in it for each name.
func barChart(records []results.Record, category, name namer, y measure) chart.Chart {
	categories := label.Distinct(records, category)
	index := func(r *results.Record) float64 { return float64(slices.Index(categories, category(r))) }
	return chart.Chart{
		Kind: chart.Bars, X: chart.Axis{Categories: categories}, Y: chart.Axis{Label: y.label},
		Series: collect(records, name, index, y),
	}
}

// recolor gives bars that are not codecs the colours of the palette.
func recolor(c chart.Chart) chart.Chart {
	for i := range c.Series {
		c.Series[i].Look, c.Series[i].Dashes = look.Look{Color: look.Nth(i).Color, Shape: look.Square}, 0
	}
	return c
}

func param(name string) placer {
	return func(r *results.Record) float64 { return r.Number(name) }
}
