package plots

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

// A step is a row of the ablation. Its gains are of the ratio, and empty where unknown.
type step struct {
	record            *results.Record
	name, gain, alone string
}

func percentChange(from, to float64) string { return fmt.Sprintf("%+.1f%%", 100*(to/from-1)) }

// ablationSteps returns the steps of one data set: Bit with each further change, then the goal.
func ablationSteps(records []results.Record) (all []step) {
	records = slices.SortedStableFunc(slices.Values(records), func(a, b results.Record) int { return cmp.Compare(a.Plan.Index, b.Plan.Index) })
	bit := results.Filter(records, func(r *results.Record) bool { return r.Adapter == "gompresso-bit" })
	path := results.Filter(bit, timed)
	for i := range path {
		s := step{record: &path[i], name: describeStart(&path[i])}
		if i > 0 {
			s.name, s.gain = describeChange(&path[i-1], s.record), percentChange(path[i-1].Ratio(), s.record.Ratio())
			if j := slices.IndexFunc(bit, func(r results.Record) bool { return describeChange(&path[0], &r) == s.name }); j >= 0 {
				s.alone = percentChange(path[0].Ratio(), bit[j].Ratio())
			}
		}
		all = append(all, s)
	}
	if i := slices.IndexFunc(records, func(r results.Record) bool { return !isGompresso(&r) }); i >= 0 {
		all = append(all, step{record: &records[i], name: codecLabel(&records[i]) + ", the goal"})
	}
	return all
}

func ablationTable(records []results.Record) barTable {
	t := barTable{title: dataLabel(&records[0])}
	ratios, gains, alone := column{heading: ratio.label, width: 128}, column{heading: "Gain of\nthe step", width: 32}, column{heading: "Gain\nalone", width: 30}
	depths, speeds := column{heading: "Mean rounds\nof MRR", width: 72}, column{heading: "Decompression\nspeed (GB/s)", width: 82}
	for _, s := range ablationSteps(records) {
		r := s.record
		t.names, t.colors = append(t.names, s.name), append(t.colors, lookOf(r).color)
		gains.texts, alone.texts = append(gains.texts, s.gain), append(alone.texts, s.alone)
		ratios.values, speeds.values = append(ratios.values, ratio.of(r)), append(speeds.values, speed.of(r))
		depths.values = append(depths.values, results.Exact(meanRounds(r)))
		if !isGompresso(r) {
			ratios.goal = r.Ratio()
		}
	}
	t.columns = []column{ratios, gains, alone, depths, speeds}
	return t
}

func ablation(records []results.Record) figure {
	var all []barTable
	for _, group := range byData(records) {
		all = append(all, ablationTable(group))
	}
	f := tables("Gompresso/Bit from preset paper towards zlib's ratio, one change at a time", all)
	f.notes = []string{
		"Each row keeps the changes above it. Gains are in ratio: of the step over the row above, and of its change alone over the first row. " +
			"The dashed line is the goal's ratio. The greedy parse is the paper's exhaustive search. Rounds are counted for each group of 32 sequences. " +
			"Rows without DE are decompressed with MRR.",
	}
	return f
}

// pairsOfDE returns, for each record with DE, the one that differs only in lacking it, and then itself.
func pairsOfDE(records []results.Record) (pairs [][2]results.Record) {
	for _, with := range results.Filter(records, func(r *results.Record) bool { return r.Params["strategy"] == "de" }) {
		if i := slices.IndexFunc(records, func(r results.Record) bool {
			return r.Adapter == with.Adapter && slices.Equal(changedParams(&r, &with), []string{"strategy"})
		}); i >= 0 {
			pairs = append(pairs, [2]results.Record{records[i], with})
		}
	}
	return pairs
}

func costOfDEInGompresso(records []results.Record) figure {
	var rows [][]chart
	for _, group := range byData(records) {
		var row []chart
		for _, y := range []measure{ratio, compression, speed} {
			c := chart{title: dataLabel(&group[0]), kind: bars, y: axis{label: y.label}, series: []series{
				{name: "without DE, decompressed with MRR", look: strategyLook("MRR")}, {name: "with DE", look: strategyLook("DE")},
			}}
			for i, pair := range pairsOfDE(group) {
				without, with := y.of(&pair[0]), y.of(&pair[1])
				c.x.categories = append(c.x.categories, codings[pair[0].Adapter]+"\n"+percentChange(without.Median, with.Median))
				c.series[0].points = append(c.series[0].points, point{float64(i), without})
				c.series[1].points = append(c.series[1].points, point{float64(i), with})
			}
			row = append(row, c)
		}
		rows = append(rows, row)
	}
	f := grid("Gompresso without and with Dependency Elimination", 2.3*vg.Inch, rows...)
	f.notes = []string{"Preset paper, with the paper's exhaustive search. Under each pair is the change that DE makes."}
	return f
}
