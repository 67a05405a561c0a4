package plots

import (
	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/results"
)

func costOfDE(records []results.Record) figure {
	variant := func(r *results.Record) string {
		if r.Params["de"] == "off" {
			return "without DE"
		}
		return "with DE, minimal staleness " + bytesize.Format(int64(r.Number("staleness")))
	}
	return grid("Figure 11. An LZ4 compressor without and with Dependency Elimination", 2.5*vg.Inch, []chart{
		recolor(barChart(records, dataLabel, variant, ratio)), recolor(barChart(records, dataLabel, variant, compression)),
	})
}

// against is a chart of a line a codec, over a parameter.
func against(records []results.Record, name, label string, y measure) chart {
	codec := func(r *results.Record) string { return codecLabel(r, name) }
	return chart{title: dataLabel(&records[0]), x: sweepAxis(name, label), y: axis{label: y.label}, series: collect(records, codec, param(name), y)}
}

// bitSweep draws speed above ratio, with a column for each data set.
func bitSweep(title, name, label string) func([]results.Record) figure {
	return func(records []results.Record) figure {
		var speeds, ratios []chart
		for _, group := range byData(records) {
			speeds = append(speeds, against(group, name, label, speed))
			flat := against(results.GroupBy(group, deviceLabel)[0], name, label, ratio)
			flat.values = true
			ratios = append(ratios, flat)
		}
		return grid(title, 2.1*vg.Inch, speeds, ratios)
	}
}

func staleness(records []results.Record) figure {
	var row []chart
	for _, group := range byData(records) {
		c := against(group, "staleness", "Minimal staleness", ratio)
		c.y.tight = true
		row = append(row, c)
	}
	return grid("LZ4 with Dependency Elimination against the minimal staleness", 2.2*vg.Inch, row)
}

func baselineBlocks(records []results.Record) figure {
	return grid("The baselines against their block size", 2.5*vg.Inch, []chart{
		against(records, "block", "Block size", speed), against(records, "block", "Block size", ratio),
	})
}

func threads(records []results.Record) figure {
	codec := func(r *results.Record) string { return codecLabel(r) }
	return grid("Speed against the number of threads", 2.8*vg.Inch, []chart{{
		title: dataLabel(&records[0]), x: sweepAxis("threads", "Threads"), y: axis{label: speed.label, log: true},
		series: collect(records, codec, func(r *results.Record) float64 { return float64(r.Threads) }, speed),
	}})
}
