package plots

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

const stepsNote = "In a copy step each lane moves up to 8 bytes, and the warp waits for its slowest lane."

const transactionsNote = " A memory transaction is an aligned segment of 32 bytes that one access of the warp touches. Counts are not speeds."

func hasTransactions(r results.Record) bool { return counts(&r).LaneTransactions > 0 }

// copyLabel is deviceLabel with the way of copying, where that is not the paper's.
func copyLabel(r *results.Record) string {
	return deviceLabel(r) + map[string]string{"warp": ", copy=warp (ours)"}[r.Params["copy"]]
}

const oldestTies = ", ties=oldest"

func strategyLabel(r *results.Record) string {
	name := strings.Replace(strings.ToUpper(r.Params["strategy"]), "-SPILL", ", a kernel a round", 1)
	return name + map[bool]string{true: oldestTies}[r.Params["ties"] == "oldest"]
}

func strategyLook(name string) look {
	if c, known := map[string]color.Color{"SC": orange, "MRR": sky, "MRR" + oldestTies: darker(sky), "DE": green}[name]; known {
		return look{color: c, shape: square}
	}
	return look{color: purple, shape: square}
}

// countedRecords returns the records whose counts are drawn, and a note if they are of the paper's
// search. A run without that search has counts in its timed records, the same on each device.
func countedRecords(records []results.Record) (counted []results.Record, note string) {
	if counted = results.Filter(records, func(r *results.Record) bool { return !timed(r) && exhaustive(r) }); len(counted) > 0 {
		return counted, " The counts are of the paper's exhaustive search, taking the nearest of equally long matches."
	}
	return results.GroupBy(records, deviceLabel)[0], ""
}

func strategies(records []results.Record) figure {
	data := func(r *results.Record) string { return strings.Replace(dataLabel(r), " (", "\n(", 1) }
	panel := func(title string, records []results.Record, y measure) chart {
		c := barChart(records, data, strategyLabel, y)
		for i, s := range c.series {
			c.series[i] = series{name: s.name, look: strategyLook(s.name), points: s.points}
		}
		c.title = title
		return c
	}
	var row []chart
	for _, group := range results.GroupBy(results.Filter(records, timed), copyLabel) {
		row = append(row, panel("Measured: "+copyLabel(&group[0]), group, speed))
	}
	counted, note := countedRecords(records)
	// The simulated warp does not have the alternative MRR.
	order := []string{"SC", "MRR", "MRR" + oldestTies, "DE"}
	counted = results.Filter(counted, func(r *results.Record) bool { return slices.Contains(order, strategyLabel(r)) })
	count := func(title string, y measure) chart {
		c := panel(title, counted, y)
		slices.SortFunc(c.series, func(a, b series) int { return slices.Index(order, a.name) - slices.Index(order, b.name) })
		return c
	}
	if len(counted) > 0 {
		row = append(row, count("Counted: a 32-lane warp (fewer is better)", steps))
	}
	rows := slices.Collect(slices.Chunk(row, 2))
	if slices.ContainsFunc(counted, hasTransactions) {
		rows = append(rows, []chart{count("Counted: copy=lane, as in the paper", laneTransactions), count("Counted: copy=warp (ours)", warpTransactions)})
		note = transactionsNote + note
	}
	if slices.ContainsFunc(counted, func(r results.Record) bool { return r.Params["ties"] == "oldest" }) {
		note += " With ties=oldest it takes the farthest."
	}
	f := grid("Figure 9a. Gompresso/Byte under each strategy", 2.5*vg.Inch, rows...)
	f.notes = []string{stepsNote + " DE decodes data compressed for it." + note}
	return f
}

func bytesByRound(records []results.Record) figure {
	c := chart{x: axis{label: "Round"}, y: axis{label: "Bytes per group of 32 sequences", log: true}}
	data := distinct(records, dataLabel)
	windows := distinct(records, func(r *results.Record) string { return r.Params["window"] })
	for i := range records {
		r, k := &records[i], counts(&records[i])
		set, ties := slices.Index(data, dataLabel(r)), r.Params["ties"]
		s := series{name: dataLabel(r) + ", " + paramValue(r, "window") + " window", look: nthLook(set), dashes: map[string]int{"oldest": 1}[ties]}
		if len(windows) > 1 {
			s.look.shape = nthLook(slices.Index(windows, r.Params["window"])).shape
		}
		if ties != "" {
			s.name += ", ties=" + ties
		}
		s.name += fmt.Sprintf(": %.2f rounds", meanRounds(r))
		for round, n := range k.RoundBytes {
			s.points = append(s.points, point{float64(round + 1), results.Exact(k.PerGroup(n))})
		}
		c.series = append(c.series, s)
	}
	f := grid("Figure 9b. Back-reference bytes resolved in each round of MRR", 2.6*vg.Inch, []chart{c})
	if exhaustive(&records[0]) {
		f.notes = []string{"With the paper's exhaustive search. The paper leaves open which of equally long matches it takes: the nearest (solid) or the oldest (dashed)."}
	}
	return f
}

func nestingDepth(records []results.Record) figure {
	x := axis{label: "Rounds counted (depth of nesting)", format: func(v float64) string { return tick(math.Round(v*10) / 10).Label }}
	duration := measure{"Decompression time (ms per GB)", func(r *results.Record) results.Estimate {
		return results.Exact(1e6).Over(timing(r.Decompress).MBps)
	}}
	own, note := countedRecords(records)
	counted := collect(own, func(*results.Record) string { return "" }, meanRounds, steps)
	counted[0].look = look{color: gray, shape: circle}
	rows := [][]chart{{
		{title: "Measured", x: x, y: axis{label: duration.label}, series: collect(results.Filter(records, timed), deviceLabel, meanRounds, duration)},
		{title: "Counted: a 32-lane warp", x: x, y: axis{label: steps.label}, series: counted},
	}}
	if slices.ContainsFunc(own, hasTransactions) {
		both := slices.Concat(
			collect(own, func(*results.Record) string { return "copy=lane, as in the paper" }, meanRounds, laneTransactions),
			collect(own, func(*results.Record) string { return "copy=warp (ours)" }, meanRounds, warpTransactions))
		both[0].look, both[1].look = nthLook(0), nthLook(1)
		rows, note = append(rows, []chart{{title: "Counted: its accesses to memory", x: x, y: axis{label: laneTransactions.label}, series: both}}), transactionsNote+note
	}
	f := grid("Figure 9c. Gompresso/Byte under MRR against the depth of nesting", 2.5*vg.Inch, rows...)
	f.notes = []string{stepsNote + note}
	return f
}
