package plots

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

const stepsNote = "In a copy step each lane moves up to 8 bytes, and the warp waits for its slowest lane."

func strategies(records []results.Record) figure {
	strategy := func(r *results.Record) string {
		return strings.Replace(strings.ToUpper(r.Params["strategy"]), "-SPILL", ", a kernel a round", 1)
	}
	data := func(r *results.Record) string { return strings.Replace(dataLabel(r), " (", "\n(", 1) }
	colored := func(c chart, title string) chart {
		for i, s := range c.series {
			place, known := map[string]int{"SC": 3, "MRR": 5, "DE": 2}[s.name]
			c.series[i] = series{name: s.name, look: look{color: palette[map[bool]int{true: place, false: 4}[known]], shape: square}, points: s.points}
		}
		c.title = title
		return c
	}
	var row []chart
	for _, group := range results.GroupBy(records, deviceLabel) {
		row = append(row, colored(barChart(group, data, strategy, speed), "Measured: "+deviceLabel(&group[0])))
	}
	// The simulated warp does not have the alternative MRR.
	counted := results.Filter(results.GroupBy(records, deviceLabel)[0], func(r *results.Record) bool { return r.Params["strategy"] != "mrr-spill" })
	if len(counted) > 0 {
		row = append(row, colored(barChart(counted, data, strategy, steps), "Counted: a 32-lane warp (fewer is better)"))
	}
	rows := [][]chart{row}
	if len(row) > 2 {
		rows = [][]chart{row[:2], row[2:]}
	}
	f := grid("Figure 9a. Gompresso/Byte under each strategy", 2.5*vg.Inch, rows...)
	f.notes = []string{stepsNote + " DE decodes data compressed for it."}
	return f
}

func bytesByRound(records []results.Record) figure {
	c := chart{x: axis{label: "Round"}, y: axis{label: "Bytes per group of 32 sequences", log: true}}
	for i := range records {
		r, k := &records[i], counts(&records[i])
		s := series{name: fmt.Sprintf("%s, %s window: %.2f rounds", dataLabel(r), sweepAxis("window", "").format(r.Number("window"))+"B", k.PerGroup(k.Rounds))}
		for round, n := range k.RoundBytes {
			s.points = append(s.points, point{float64(round + 1), results.Exact(k.PerGroup(n))})
		}
		c.series = append(c.series, s)
	}
	return grid("Figure 9b. Back-reference bytes resolved in each round of MRR", 2.6*vg.Inch, []chart{recolor(c)})
}

func nestingDepth(records []results.Record) figure {
	rounds := func(r *results.Record) float64 { return counts(r).PerGroup(counts(r).Rounds) }
	x := axis{label: "Rounds counted (depth of nesting)", format: func(v float64) string { return tick(math.Round(v*10) / 10).Label }}
	duration := measure{"Decompression time (ms per GB)", func(r *results.Record) results.Estimate {
		return results.Exact(1e6).Over(timing(r.Decompress).MBps)
	}}
	counted := collect(results.GroupBy(records, deviceLabel)[0], func(*results.Record) string { return "" }, rounds, steps)
	counted[0].look = look{color: gray, shape: circle}
	f := grid("Figure 9c. Gompresso/Byte under MRR against the depth of nesting", 2.5*vg.Inch, []chart{
		{title: "Measured", x: x, y: axis{label: duration.label}, series: collect(records, deviceLabel, rounds, duration)},
		{title: "Counted: a 32-lane warp", x: x, y: axis{label: steps.label}, series: counted},
	})
	f.notes = []string{stepsNote}
	return f
}
