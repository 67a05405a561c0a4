package plots

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

// tradeOffChart draws a measure of one data set against the ratio.
func tradeOffChart(records []results.Record, all []series, y measure) chart {
	x := axis{label: ratio.label}
	for i := range records {
		x.covers = append(x.covers, records[i].Ratio())
	}
	return chart{title: dataLabel(&records[0]), kind: scatter, x: x, y: axis{label: y.label + ", log scale", log: true}, series: all}
}

// tradeOff draws a measure against the ratio, with a panel a data set.
func tradeOff(title string, records []results.Record, join seriesMaker, y measure) figure {
	var columns [][]chart
	for _, group := range byData(records) {
		columns = append(columns, []chart{tradeOffChart(group, join(group, caseLabel(records), y), y)})
	}
	return tradeOffGrid(title, records, columns)
}

// tradeOffGrid lays out the charts of each data set: those of two side by side if their labels
// leave room, or else one below the other.
func tradeOffGrid(title string, records []results.Record, columns [][]chart) figure {
	charts := slices.Concat(columns...)
	rows := slices.Collect(slices.Chunk(charts, 1))
	crowded := slices.ContainsFunc(charts, func(c chart) bool { return len(c.series) > 16 })
	if !crowded && len(columns) == 2 && len(columns[0]) == len(columns[1]) {
		rows = nil
		for i := range columns[0] {
			rows = append(rows, []chart{columns[0][i], columns[1][i]})
		}
	}
	var key []string
	if slices.ContainsFunc(records, func(r results.Record) bool { return isGompresso(&r) }) {
		key = append(key, "Bit and Byte are Gompresso, with preset paper or fast.")
	}
	if slices.ContainsFunc(records, func(r results.Record) bool { return inPaper(&r) }) {
		key = append(key, "Hollow markers are the codecs and settings that the paper measured.")
	}
	if slices.ContainsFunc(charts, func(c chart) bool {
		return slices.ContainsFunc(c.series, func(s series) bool { return s.levels != nil })
	}) {
		key = append(key, "A curve joins a codec's levels, and the small numbers are levels.")
	}
	f := grid(title, 3.5*vg.Inch, rows...)
	if key != nil {
		f.notes = []string{strings.Join(key, " ")}
	}
	return f
}

// caseLabel adds the threads to a codec's label if the records differ in them.
func caseLabel(records []results.Record) labeller {
	varied := slices.ContainsFunc(records, func(r results.Record) bool { return r.Threads != records[0].Threads })
	return func(r *results.Record, hidden ...string) string {
		if varied {
			return fmt.Sprintf("%s, %dT", codecLabel(r, hidden...), r.Threads)
		}
		return codecLabel(r, hidden...)
	}
}

// compressors returns the records that have a compression speed. The CPU compresses for a device
// too, so each is named without its device, and is there once.
func compressors(records []results.Record) (all []results.Record) {
	for _, r := range results.Filter(records, func(r *results.Record) bool { return r.Compress != nil }) {
		if r.Device != nil {
			r.Device, r.Codec = nil, strings.Join(without(strings.Split(r.Codec, ":"), deviceParams), ":")
			if slices.ContainsFunc(all, func(o results.Record) bool { return o.Adapter == r.Adapter && o.CompressedSize == r.CompressedSize }) {
				continue
			}
		}
		all = append(all, r)
	}
	return all
}

func speedAgainstRatio(records []results.Record) figure {
	title, name := "Figure 13. Decompression speed against compression ratio", caseLabel(records)
	var columns [][]chart
	for _, group := range byData(records) {
		column := []chart{tradeOffChart(group, asCurves(group, name, speed), speed)}
		if own := compressors(group); len(own) > 0 {
			title = "Figure 13. Speed of decompression, and below it of compression, against the ratio"
			column = append(column, tradeOffChart(group, asCurves(own, name, compression), compression))
		}
		columns = append(columns, column)
	}
	return tradeOffGrid(title, records, columns)
}

func energyAgainstRatio(records []results.Record) figure {
	if covers := distinct(records, func(r *results.Record) string { return r.Meter }); len(covers) > 0 {
		return tradeOff("Figure 14. Energy against compression ratio: "+strings.Join(covers, "; on the GPU, "), records, asPoints,
			measure{"Energy (J per GB)", func(r *results.Record) results.Estimate { return timing(r.Decompress).JoulesPerGB }})
	}
	f := tradeOff("Figure 14. CPU time against compression ratio (no energy meter: this is not energy)", records, asPoints,
		measure{"CPU seconds per GB", func(r *results.Record) results.Estimate { return timing(r.Decompress).CPUSecondsPerGB }})
	if slices.ContainsFunc(records, func(r results.Record) bool { return r.OnGPU() }) {
		f.notes = append(f.notes, "For the GPU it is the host's time only.")
	}
	return f
}

// DrawBench draws the records of `gompbench bench`, or their totals if they have any, and
// returns the names of the figures.
func DrawBench(records []results.Record, dir string) (names []string, err error) {
	if totals := results.Filter(records, func(r *results.Record) bool { return r.Panel == "total" }); len(totals) > 0 {
		records = totals
	}
	speeds := func(records []results.Record) figure {
		return tradeOff("Decompression speed against compression ratio", records, asCurves, speed)
	}
	for _, e := range []entry{{name: "speed-ratio", compose: speeds}, {name: "load-time", compose: loadTime}} {
		if err := save(compose(e.name, records, e.compose), filepath.Join(dir, e.name)); err != nil {
			return nil, err
		}
		names = append(names, e.name)
	}
	return names, nil
}
