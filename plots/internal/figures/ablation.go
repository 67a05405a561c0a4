package figures

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/look"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

// A step is one row of the ablation. Its gains are in compression ratio, and are empty if unknown.
type step struct {
	record            *results.Record
	name, gain, alone string
}

func percentChange(from, to float64) string { return fmt.Sprintf("%+.1f%%", 100*(to/from-1)) }

// ablationSteps returns the steps of one dataset: Bit with each further change, then the goal.
func ablationSteps(records []results.Record) (all []step) {
	inPlanOrder := func(a, b results.Record) int { return cmp.Compare(a.Plan.Index, b.Plan.Index) }
	records = slices.SortedStableFunc(slices.Values(records), inPlanOrder)
	bit := results.Filter(records, func(r *results.Record) bool { return r.Adapter == paper.Bit })
	path := results.Filter(bit, timed)
	for i := range path {
		s := step{record: &path[i], name: describeStart(&path[i])}
		if i > 0 {
			s.name, s.gain = describeChange(&path[i-1], s.record), percentChange(path[i-1].Ratio(), s.record.Ratio())
			change := changeOf(&path[i-1], s.record)
			isAlone := func(r results.Record) bool { return maps.Equal(changeOf(&path[0], &r), change) }
			if j := slices.IndexFunc(bit, isAlone); j >= 0 {
				s.alone = percentChange(path[0].Ratio(), bit[j].Ratio())
			}
		}
		all = append(all, s)
	}
	if i := slices.IndexFunc(records, func(r results.Record) bool { return !isGompresso(r) }); i >= 0 {
		all = append(all, step{record: &records[i], name: label.Codec(&records[i]) + ", the goal"})
	}
	return all
}

func ablationTable(records []results.Record) chart.Table {
	t := chart.Table{Title: label.Data(&records[0])}
	ratios := chart.Column{Heading: ratio.label, Width: 114}
	gains := chart.Column{Heading: "Gain of\nthe step", Width: 32}
	alone := chart.Column{Heading: "Gain\nalone", Width: 30}
	depths := chart.Column{Heading: "Mean rounds\nof MRR", Width: 76}
	speeds := chart.Column{Heading: "Decompression\nspeed (GB/s)", Width: 92}
	for _, s := range ablationSteps(records) {
		r := s.record
		t.Names, t.Colors = append(t.Names, s.name), append(t.Colors, look.Of(r).Color)
		gains.Texts, alone.Texts = append(gains.Texts, s.gain), append(alone.Texts, s.alone)
		ratios.Values, speeds.Values = append(ratios.Values, ratio.of(r)), append(speeds.Values, speed.of(r))
		depths.Values = append(depths.Values, results.Exact(meanRounds(r)))
		if !isGompresso(*r) {
			ratios.Goal = r.Ratio()
		}
	}
	t.Columns = []chart.Column{ratios, gains, alone, depths, speeds}
	return t
}

// Ablation draws what each change to preset paper gains, as a table of bars for each dataset.
func Ablation(records []results.Record) page.Figure {
	var all []chart.Table
	for _, group := range byData(records) {
		all = append(all, ablationTable(group))
	}
	return chart.Tables("Gompresso/Bit from preset paper towards zlib's ratio, one change at a time", all)
}

// pairsOfDE returns the pairs of records that differ only in DE. The record without DE comes first.
func pairsOfDE(records []results.Record) (pairs [][2]results.Record) {
	hasDE := func(r *results.Record) bool { return r.Params["strategy"] == "de" }
	for _, with := range results.Filter(records, hasDE) {
		if i := slices.IndexFunc(records, func(r results.Record) bool {
			return r.Adapter == with.Adapter && slices.Equal(changedParams(&r, &with), []string{"strategy"})
		}); i >= 0 {
			pairs = append(pairs, [2]results.Record{records[i], with})
		}
	}
	return pairs
}

// CostOfDEInGompresso draws the ratio and both speeds, without and with DE.
func CostOfDEInGompresso(records []results.Record) page.Figure {
	var rows [][]chart.Chart
	for _, group := range byData(records) {
		var row []chart.Chart
		for _, y := range []measure{ratio, compression, speed} {
			c := chart.Chart{Title: label.Data(&group[0]), Kind: chart.Bars, Y: chart.Axis{Label: y.label}}
			c.Series = []chart.Series{
				{Name: "without DE, decompressed with MRR", Look: strategyBar("mrr")},
				{Name: "with DE", Look: strategyBar("de")},
			}
			for i, pair := range pairsOfDE(group) {
				without, with := y.of(&pair[0]), y.of(&pair[1])
				category := label.Adapter(pair[0].Adapter) + "\n" + percentChange(without.Median, with.Median)
				c.X.Categories = append(c.X.Categories, category)
				c.Series[0].Points = append(c.Series[0].Points, chart.Point{X: float64(i), Y: without})
				c.Series[1].Points = append(c.Series[1].Points, chart.Point{X: float64(i), Y: with})
			}
			row = append(row, c)
		}
		rows = append(rows, row)
	}
	f := chart.Grid("Gompresso without and with Dependency Elimination", 2.3*vg.Inch, rows...)
	f.Notes = []string{"Preset paper, with the paper's exhaustive search. Under each pair is the change that DE makes."}
	return f
}
