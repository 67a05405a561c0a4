package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/look"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

const stepsNote = "In a copy step each lane moves up to 8 bytes, and the warp waits for its slowest lane."

const transactionsNote = " A memory transaction is an aligned segment of 32 bytes that one access of the warp " +
	"touches. Counts are not speeds."

func hasTransactions(r results.Record) bool { return metric.LaneTransactions.Of(&r).Median > 0 }

func takesOldest(r results.Record) bool { return r.Params["ties"] == "oldest" }

// copyLabel names the device, with the way of copying, where that is not the paper's.
func copyLabel(r *results.Record) string {
	return label.Device(r) + map[string]string{"warp": ", copy=warp (ours)"}[r.Params["copy"]]
}

func strategyLabel(r *results.Record) string {
	name := label.Strategy(r.Params["strategy"])
	if takesOldest(*r) {
		name += ", ties=oldest"
	}
	return name
}

// strategyBar is the look of a strategy's bars.
func strategyBar(strategy string) look.Look {
	return look.Look{Color: look.Strategy(strategy).Color, Shape: look.Square}
}

// strategyChart has a category for each data set, and a bar in it for each strategy and rule for ties.
func strategyChart(title string, records []results.Record, y measure) chart.Chart {
	c := barChart(records, label.DataOnTwoLines, strategyLabel, y)
	c.Title = title
	for i, group := range results.GroupBy(records, strategyLabel) {
		s := &c.Series[i]
		s.Look, s.Dashes = strategyBar(group[0].Params["strategy"]), 0
		if takesOldest(group[0]) {
			s.Look.Color = page.Darker(s.Look.Color)
		}
	}
	return c
}

// simulated returns the records whose counts Figure 9a shows, in the order of its bars. The
// simulated warp does not have the alternative MRR, and only MRR is shown under both rules for ties.
func simulated(records []results.Record) (shown []results.Record) {
	for _, group := range byData(records) {
		for _, strategy := range paper.Strategies {
			own := results.Filter(group, func(r *results.Record) bool { return r.Params["strategy"] == strategy })
			shown = append(shown, results.Filter(own, func(r *results.Record) bool { return !takesOldest(*r) })...)
			if strategy == "mrr" {
				shown = append(shown, results.Filter(own, func(r *results.Record) bool { return takesOldest(*r) })...)
			}
		}
	}
	return shown
}

// countedRecords returns the records whose counts are drawn, and a note if they are of the paper's
// search. A run without that search has counts in its timed records, the same on each device.
func countedRecords(records []results.Record) (counted []results.Record, note string) {
	counted = results.Filter(records, func(r *results.Record) bool { return !timed(r) && exhaustive(r) })
	if len(counted) > 0 {
		return counted, " The counts are of the paper's exhaustive search, taking the nearest of equally long matches."
	}
	return results.GroupBy(records, label.Device)[0], ""
}

// Strategies draws Figure 9a.
func Strategies(records []results.Record) page.Figure {
	var row []chart.Chart
	for _, group := range results.GroupBy(results.Filter(records, timed), copyLabel) {
		row = append(row, strategyChart("Measured: "+copyLabel(&group[0]), group, speed))
	}
	counted, note := countedRecords(records)
	counted = simulated(counted)
	if len(counted) > 0 {
		row = append(row, strategyChart("Counted: a 32-lane warp (fewer is better)", counted, steps))
	}
	rows := slices.Collect(slices.Chunk(row, 2))
	if slices.ContainsFunc(counted, hasTransactions) {
		rows = append(rows, []chart.Chart{
			strategyChart("Counted: copy=lane, as in the paper", counted, laneTransactions),
			strategyChart("Counted: copy=warp (ours)", counted, warpTransactions),
		})
		note = transactionsNote + note
	}
	if slices.ContainsFunc(counted, takesOldest) {
		note += " With ties=oldest it takes the farthest."
	}
	f := chart.Grid("Figure 9a. Gompresso/Byte under each strategy", 2.5*vg.Inch, rows...)
	f.Notes = []string{stepsNote + " DE decodes data compressed for it." + note}
	return f
}

// BytesByRound draws Figure 9b.
func BytesByRound(records []results.Record) page.Figure {
	c := chart.Chart{X: chart.Axis{Label: "Round"}, Y: chart.Axis{Label: "Bytes per group of 32 sequences", Log: true}}
	data := label.Distinct(records, label.Data)
	windows := label.Distinct(records, func(r *results.Record) string { return r.Params["window"] })
	for i := range records {
		r, k := &records[i], cmp.Or(records[i].Counts, new(results.Counts))
		set, ties := slices.Index(data, label.Data(r)), r.Params["ties"]
		s := chart.Series{Name: label.Data(r) + ", " + paramValue(r, "window") + " window", Look: look.Nth(set)}
		if takesOldest(*r) {
			s.Dashes = 1
		}
		if len(windows) > 1 {
			s.Look.Shape = look.Nth(slices.Index(windows, r.Params["window"])).Shape
		}
		if ties != "" {
			s.Name += ", ties=" + ties
		}
		s.Name += fmt.Sprintf(": %.2f rounds", meanRounds(r))
		for round, n := range k.RoundBytes {
			s.Points = append(s.Points, chart.Point{X: float64(round + 1), Y: results.Exact(k.PerGroup(n))})
		}
		c.Series = append(c.Series, s)
	}
	f := chart.Grid("Figure 9b. Back-reference bytes resolved in each round of MRR", 2.6*vg.Inch, []chart.Chart{c})
	if exhaustive(&records[0]) {
		f.Notes = []string{"With the paper's exhaustive search. " +
			"The paper leaves open which of equally long matches it takes: the nearest (solid) or the oldest (dashed)."}
	}
	return f
}

// NestingDepth draws Figure 9c.
func NestingDepth(records []results.Record) page.Figure {
	toTenths := func(v float64) string { return chart.Plain(math.Round(v*10) / 10) }
	x := chart.Axis{Label: "Rounds counted (depth of nesting)", Format: toTenths}
	panel := func(title string, y measure, series []chart.Series) chart.Chart {
		return chart.Chart{Title: title, X: x, Y: chart.Axis{Label: y.label}, Series: series}
	}
	duration := measure{"Decompression time (ms per GB)", func(r *results.Record) results.Estimate {
		return results.Exact(1e6).Over(metric.DecompressSpeed.Of(r))
	}}
	own, note := countedRecords(records)
	count := func(name string, y measure, l look.Look) chart.Series {
		s := collect(own, func(*results.Record) string { return name }, meanRounds, y)[0]
		s.Look = l
		return s
	}
	gray := look.Look{Color: page.Gray, Shape: look.Circle}
	rows := [][]chart.Chart{{
		panel("Measured", duration, collect(results.Filter(records, timed), label.Device, meanRounds, duration)),
		panel("Counted: a 32-lane warp", steps, []chart.Series{count("", steps, gray)}),
	}}
	if slices.ContainsFunc(own, hasTransactions) {
		rows = append(rows, []chart.Chart{panel("Counted: its accesses to memory", laneTransactions, []chart.Series{
			count("copy=lane, as in the paper", laneTransactions, look.Nth(0)),
			count("copy=warp (ours)", warpTransactions, look.Nth(1)),
		})})
		note = transactionsNote + note
	}
	f := chart.Grid("Figure 9c. Gompresso/Byte under MRR against the depth of nesting", 2.5*vg.Inch, rows...)
	f.Notes = []string{stepsNote + note}
	return f
}
