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

func hasTransactions(r results.Record) bool { return metric.LaneTransactions.Of(&r).Median > 0 }

func takesOldest(r results.Record) bool { return r.Params["ties"] == "oldest" }

// copyLabel names the device. It adds the copy method if that is not the paper's.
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

// strategyChart has one category per dataset, with one bar per strategy and tie-breaking rule.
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
// simulated warp does not have the alternative MRR, and only MRR is shown with both tie-breaking rules.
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

// searchNote returns a footer note if the counts come from the paper's exhaustive search.
func searchNote(records []results.Record) []string {
	if exhaustive(&records[0]) {
		return []string{"With the paper's exhaustive search."}
	}
	return nil
}

// Strategies draws Figure 9a.
func Strategies(records []results.Record) page.Figure {
	title := "Figure 9a. Gompresso/Byte under each strategy," + place(records)
	f := chart.Grid(title, 2.8*vg.Inch, []chart.Chart{strategyChart("", records, speed)})
	if records[0].Device != nil && records[0].Params["transfer"] == "none" {
		f.Notes = []string{"Transfers are not timed."}
	}
	return f
}

// StrategiesEverywhere draws the speed of the strategies on each device, and with each way of copying.
func StrategiesEverywhere(records []results.Record) page.Figure {
	var charts []chart.Chart
	for _, group := range results.GroupBy(records, copyLabel) {
		charts = append(charts, strategyChart(copyLabel(&group[0]), group, speed))
	}
	const title = "Gompresso/Byte under each strategy, on each device"
	return chart.Grid(title, 2.5*vg.Inch, slices.Collect(slices.Chunk(charts, 2))...)
}

// StrategyCounts draws what the simulated warp does under each strategy.
func StrategyCounts(records []results.Record) page.Figure {
	counted := simulated(records)
	rows := [][]chart.Chart{{strategyChart("", counted, steps)}}
	if slices.ContainsFunc(counted, hasTransactions) {
		rows = append(rows, []chart.Chart{
			strategyChart("copy=lane", counted, laneTransactions),
			strategyChart("copy=warp (ours)", counted, warpTransactions),
		})
	}
	f := chart.Grid("What a 32-lane warp does under each strategy (counts, not speeds)", 2.3*vg.Inch, rows...)
	f.Notes = searchNote(records)
	return f
}

// BytesByRound draws Figure 9b.
func BytesByRound(records []results.Record) page.Figure {
	return bytesByRound("Figure 9b. Back-reference bytes resolved in each round of MRR", records)
}

// BytesByRoundAndTies draws Figure 9b with both tie-breaking rules.
func BytesByRoundAndTies(records []results.Record) page.Figure {
	return bytesByRound("Bytes resolved in each round of MRR, with both tie-breaking rules", records)
}

func bytesByRound(title string, records []results.Record) page.Figure {
	c := chart.Chart{X: chart.Axis{Label: "Round"}, Y: chart.Axis{Label: "Bytes per group of 32 sequences", Log: true}}
	data := label.Distinct(records, label.Data)
	windows := label.Distinct(records, func(r *results.Record) string { return r.Params["window"] })
	for i := range records {
		r, k := &records[i], cmp.Or(records[i].Counts, new(results.Counts))
		set, ties := slices.Index(data, label.Data(r)), r.Params["ties"]
		s := chart.Series{Name: label.Data(r), Look: look.Nth(set)}
		if takesOldest(*r) {
			s.Dashes = 1
		}
		if len(windows) > 1 || r.Params["window"] != paper.Settings(paper.Byte)["window"] {
			s.Name += ", " + paramValue(r, "window") + " window"
		}
		if len(windows) > 1 {
			s.Look.Shape = look.Nth(slices.Index(windows, r.Params["window"])).Shape
		}
		if slices.ContainsFunc(records, takesOldest) {
			s.Name += ", ties=" + ties
		}
		s.Name += fmt.Sprintf(": %.2f rounds", meanRounds(r))
		for round, n := range k.RoundBytes {
			s.Points = append(s.Points, chart.Point{X: float64(round + 1), Y: results.Exact(k.PerGroup(n))})
		}
		c.Series = append(c.Series, s)
	}
	f := chart.Grid(title, 2.8*vg.Inch, []chart.Chart{c})
	f.Notes = searchNote(records)
	return f
}

var duration = measure{"Decompression time (ms per GB)", func(r *results.Record) results.Estimate {
	return results.Exact(1e6).Over(metric.DecompressSpeed.Of(r))
}}

func againstDepth(y measure, series ...chart.Series) chart.Chart {
	toTenths := func(v float64) string { return chart.Plain(math.Round(v*10) / 10) }
	x := chart.Axis{Label: "Rounds counted (depth of nesting)", Format: toTenths}
	return chart.Chart{X: x, Y: chart.Axis{Label: y.label}, Series: series}
}

func timeAgainstDepth(title string, records []results.Record) page.Figure {
	c := againstDepth(duration, collect(records, label.Device, meanRounds, duration)...)
	return chart.Grid(title, 2.8*vg.Inch, []chart.Chart{c})
}

// NestingDepth draws Figure 9c.
func NestingDepth(records []results.Record) page.Figure {
	return timeAgainstDepth("Figure 9c. MRR against the depth of nesting,"+place(records), records)
}

// NestingDepthEverywhere draws Figure 9c for each device.
func NestingDepthEverywhere(records []results.Record) page.Figure {
	return timeAgainstDepth("MRR against the depth of nesting, on each device", records)
}

// NestingCounts draws what the simulated warp does at each depth.
func NestingCounts(records []results.Record) page.Figure {
	count := func(name string, y measure, l look.Look) chart.Series {
		s := collect(records, func(*results.Record) string { return name }, meanRounds, y)[0]
		s.Look = l
		return s
	}
	row := []chart.Chart{againstDepth(steps, count("", steps, look.Look{Color: page.Gray, Shape: look.Circle}))}
	if slices.ContainsFunc(records, hasTransactions) {
		row = append(row, againstDepth(laneTransactions,
			count("copy=lane", laneTransactions, look.Nth(0)),
			count("copy=warp (ours)", warpTransactions, look.Nth(1))))
	}
	f := chart.Grid("What a 32-lane warp does under MRR at each depth (counts, not speeds)", 2.5*vg.Inch, row)
	f.Notes = searchNote(records)
	return f
}
