package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/results"
)

// A seriesMaker turns the records of one data set into the series of a scatter chart.
type seriesMaker func(records []results.Record, name labeller, y measure) []series

// A labeller names a case, without the hidden parameters.
type labeller func(r *results.Record, hidden ...string) string

// asPoints makes a point of each case.
func asPoints(records []results.Record, name labeller, y measure) []series {
	return collect(records, func(r *results.Record) string { return name(r) }, (*results.Record).Ratio, y)
}

// familyOf is what a case asks for besides its level. The parameters that it leaves open are no
// part of that, since a level may set them, as Bit's do the window.
func familyOf(r *results.Record) string {
	asked := map[string]string{"preset": r.Params["preset"]}
	for _, part := range without(strings.Split(r.Codec, ":")[1:], []string{"level"}) {
		key, _, _ := strings.Cut(part, "=")
		asked[key] = r.Params[key]
	}
	return fmt.Sprint(r.Adapter, asked, r.Threads)
}

// asCurves makes a curve of the cases that differ only in their level, and a point of any other.
func asCurves(records []results.Record, name labeller, y measure) (all []series) {
	for _, family := range results.GroupBy(records, familyOf) {
		if len(distinct(family, func(r *results.Record) string { return r.Params["level"] })) < 2 {
			all = append(all, asPoints(family, name, y)...)
			continue
		}
		slices.SortStableFunc(family, func(a, b results.Record) int { return cmp.Compare(a.Number("level"), b.Number("level")) })
		s := series{name: name(&family[0], "level"), look: lookOf(&family[0])}
		for i := range family {
			r := &family[i]
			s.points, s.levels = append(s.points, point{r.Ratio(), y.of(r)}), append(s.levels, level{shorten(r.Params["level"], 8), lookOf(r)})
		}
		all = append(all, s)
	}
	return all
}
