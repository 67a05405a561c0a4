package figures

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/look"
	"github.com/gompbench/gompbench/results"
)

// A seriesMaker turns the records of one dataset into the series of a scatter chart.
type seriesMaker func(records []results.Record, y measure) []chart.Series

// asPoints makes a point of each case.
func asPoints(records []results.Record, y measure) []chart.Series {
	return points(records, label.Cases(records), y)
}

func points(records []results.Record, name namer, y measure) (all []chart.Series) {
	for i := range records {
		r := &records[i]
		point := chart.Point{X: r.Ratio(), Y: y.of(r)}
		all = append(all, chart.Series{Name: name(r), Look: look.Of(r), Points: []chart.Point{point}})
	}
	return all
}

// familyOf returns a key that is equal for cases whose SPECs differ only in the level. It ignores the
// parameters that a SPEC does not set, because a level may change them, as Bit's levels change the window.
func familyOf(r *results.Record) string {
	asked := map[string]string{"preset": r.Params["preset"]}
	for _, s := range spectext.Split(r.Codec).Without("level").Settings {
		asked[s.Key] = r.Params[s.Key]
	}
	return fmt.Sprint(r.Adapter, asked, r.Threads, r.Hardware(), r.Code)
}

// asCurves makes a curve of the cases that differ only in their level, and a point of any other.
func asCurves(records []results.Record, y measure) (all []chart.Series) {
	name, familyName := label.Cases(records), label.Cases(records, "level")
	for _, family := range results.GroupBy(records, familyOf) {
		if len(label.Distinct(family, func(r *results.Record) string { return r.Params["level"] })) < 2 {
			all = append(all, points(family, name, y)...)
			continue
		}
		slices.SortStableFunc(family, func(a, b results.Record) int {
			return cmp.Compare(a.Number("level"), b.Number("level"))
		})
		s := chart.Series{Name: familyName(&family[0]), Look: look.Of(&family[0])}
		for i := range family {
			r := &family[i]
			s.Points = append(s.Points, chart.Point{X: r.Ratio(), Y: y.of(r)})
			s.Levels = append(s.Levels, chart.Level{Name: label.Shorten(r.Params["level"], 8), Look: look.Of(r)})
		}
		all = append(all, s)
	}
	return all
}
