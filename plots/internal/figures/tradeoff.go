package figures

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/look"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

// tradeOffChart draws a measure of one dataset against the ratio.
func tradeOffChart(records []results.Record, all []chart.Series, y measure) chart.Chart {
	x := chart.Axis{Label: ratio.label}
	for i := range records {
		x.Covers = append(x.Covers, records[i].Ratio())
	}
	return chart.Chart{
		Title: label.Data(&records[0]), TitleIsData: true, Kind: chart.Scatter, Series: all,
		X: x, Y: chart.Axis{Label: y.label + ", log scale", Log: true},
	}
}

// tradeOff draws a measure against the ratio, with one panel per dataset.
func tradeOff(title string, records []results.Record, join seriesMaker, y measure) page.Figure {
	var columns [][]chart.Chart
	for _, group := range byData(records) {
		columns = append(columns, []chart.Chart{tradeOffChart(group, join(group, y), y)})
	}
	return tradeOffGrid(title, records, columns)
}

// tradeOffGrid lays out the charts of each dataset: those of two side by side if their labels
// leave room, or else one below the other.
func tradeOffGrid(title string, records []results.Record, columns [][]chart.Chart) page.Figure {
	charts := slices.Concat(columns...)
	rows := slices.Collect(slices.Chunk(charts, 1))
	crowded := slices.ContainsFunc(charts, func(c chart.Chart) bool { return len(c.Series) > 16 })
	if !crowded && len(columns) == 2 && len(columns[0]) == len(columns[1]) {
		rows = nil
		for i := range columns[0] {
			rows = append(rows, []chart.Chart{columns[0][i], columns[1][i]})
		}
	}
	var key []string
	if slices.ContainsFunc(records, isGompresso) {
		key = append(key, "Bit and Byte are Gompresso.")
	}
	if slices.ContainsFunc(records, func(r results.Record) bool { return look.InPaper(&r) }) {
		key = append(key, "Hollow markers have the settings that the paper measured.")
	}
	if slices.ContainsFunc(charts, func(c chart.Chart) bool {
		return slices.ContainsFunc(c.Series, func(s chart.Series) bool { return s.Levels != nil })
	}) {
		key = append(key, "A curve joins a codec's numbered levels.")
	}
	f := chart.Grid(title, 3.5*vg.Inch, rows...)
	if key != nil {
		f.Notes = []string{strings.Join(key, " ")}
	}
	return f
}

// compressors returns the records that have a compression speed. If a case used its device only to
// decompress, it is named without the device, and is dropped if it repeats an earlier case.
func compressors(records []results.Record) (all []results.Record) {
	const compressDevice = "compress-device"
	for _, r := range results.Filter(records, func(r *results.Record) bool { return r.Compress != nil }) {
		// Gompresso chooses where to compress with a key of its own, which stays in its name.
		usesOneDevice := r.Params[compressDevice] != "" && !isGompresso(r)
		if r.Device != nil && !usesOneDevice {
			r.Device, r.Codec = nil, spectext.Split(r.Codec).Without(label.DeviceParams...).String()
			same := func(o results.Record) bool {
				return o.Adapter == r.Adapter && o.CompressedSize == r.CompressedSize &&
					o.Params[compressDevice] == r.Params[compressDevice]
			}
			if slices.ContainsFunc(all, same) {
				continue
			}
		}
		all = append(all, r)
	}
	return all
}

// SpeedAgainstRatio draws Figure 13.
func SpeedAgainstRatio(records []results.Record) page.Figure {
	title := "Figure 13. Decompression speed against ratio"
	if where := place(records); where != "" {
		title += ", with Gompresso" + where
	}
	return tradeOff(title, records, asPoints, speed)
}

// SpeedByLevel draws Figure 13 with a curve over the levels of each codec.
func SpeedByLevel(records []results.Record) page.Figure {
	return tradeOff("Decompression speed against ratio, for all codecs and levels", records, asCurves, speed)
}

// CompressionByLevel draws the speed of compression against the ratio.
func CompressionByLevel(records []results.Record) page.Figure {
	curves := func(own []results.Record, y measure) []chart.Series { return asCurves(compressors(own), y) }
	return tradeOff("Compression speed against ratio, for all codecs and levels", records, curves, compression)
}

// EnergyAgainstRatio draws Figure 14.
func EnergyAgainstRatio(records []results.Record) page.Figure {
	f := EnergyOfAll(records)
	f.Title = "Figure 14. " + f.Title
	if where := place(records); where != "" {
		f.Notes = append([]string{"Gompresso ran" + where + "."}, f.Notes...)
	}
	return f
}

// EnergyOfAll draws energy against the ratio, or CPU time if the run had no meter.
func EnergyOfAll(records []results.Record) page.Figure {
	if covers := label.Distinct(records, func(r *results.Record) string { return r.Meter }); len(covers) > 0 {
		title := "Energy against compression ratio: " + strings.Join(covers, "; on the GPU, ")
		return tradeOff(title, records, asPoints, measure{metric.Joules.Label, metric.Joules.Of})
	}
	const title = "CPU time against compression ratio (no energy meter: this is not energy)"
	f := tradeOff(title, records, asPoints, measure{"CPU seconds per GB", metric.DecompressCPU.Of})
	if slices.ContainsFunc(records, func(r results.Record) bool { return r.OnGPU() }) {
		f.Notes = append(f.Notes, "For the GPU it is the host's time only.")
	}
	return f
}

// BenchTradeOff draws the decompression speed of a bench against its ratio.
func BenchTradeOff(records []results.Record) page.Figure {
	return tradeOff("Decompression speed against compression ratio", records, asCurves, speed)
}
