package declared

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

const (
	mostColumns        = 4
	mostScatterColumns = 2 // their labels need room
	mostFacets         = 48
	// Placing the names of a scatter chart takes time quadratic in their number.
	mostNamedPoints = 80
)

// Default returns the plot of a file that declares none: the speed against the ratio if a case
// was timed, and otherwise bars of the ratio.
func Default(records []results.Record) declaration.Plot {
	for _, speed := range []metric.Metric{metric.DecompressSpeed, metric.CompressSpeed} {
		if slices.ContainsFunc(records, func(r results.Record) bool { return speed.Timing(&r) != nil }) {
			return declaration.Plot{XMetric: metric.Ratio, Y: []metric.Metric{speed}, LogY: true, Facet: factor.Data}
		}
	}
	return declaration.Plot{X: factor.Data, Y: []metric.Metric{metric.Ratio}}
}

// Selected returns the records that a plot's Where selects. A case that failed before its
// parameters were known is among them, so that the footer names it.
func Selected(p declaration.Plot, records []results.Record) []results.Record {
	return results.Filter(records, func(r *results.Record) bool {
		return factor.Of(r).Includes(p.Where) || !r.OK() && r.Params == nil
	})
}

// Figure draws a plot of records that succeeded, of which there is at least one.
func Figure(p declaration.Plot, records []results.Record) page.Figure {
	title := titleOf(records[0].Experiment, p)
	inPlanOrder := func(a, b results.Record) int { return cmp.Compare(a.Plan.Index, b.Plan.Index) }
	records, omissions := drawable(p, slices.SortedStableFunc(slices.Values(records), inPlanOrder))
	if len(records) == 0 {
		f := page.Blank(title + ": no case can be drawn")
		f.Notes = omissions
		return f
	}
	l := newLayout(p, records)
	s := sheet{layout: l, categories: valuesOf(l.cases, p.X)}
	s.kind, s.x = s.xAxis()
	s.series = l.allSeries(s.kind)
	rows := s.rows()
	f := chart.GridWithLegend(title, s.rowHeight(rows), s.legend(), rows)
	f.Notes, f.Gaps = slices.Concat(s.remarks(), s.notes), omissions
	f.Names = []string{title, p.XLabel}
	return f
}

// drawable returns the records that have a place in a plot, and notes on what the others lack.
func drawable(p declaration.Plot, records []results.Record) (kept []results.Record, notes []string) {
	note := func(what string, lacks func(*results.Record) bool) {
		if lacking := results.Filter(records, lacks); len(lacking) > 0 {
			notes = append(notes, fmt.Sprintf("Left out for lack of %s: %s.", what, describeCases(lacking)))
		}
	}
	lacksX := func(r *results.Record) bool {
		if p.X == "" {
			return !hasMetric(r, p.XMetric, false)
		}
		return !has(factor.Of(r), p.X)
	}
	note(cmp.Or(string(p.X), p.XMetric.Name), lacksX)
	records = results.Filter(records, func(r *results.Record) bool { return !lacksX(r) })
	for _, y := range p.Y {
		note(y.Name, func(r *results.Record) bool { return !hasMetric(r, y, p.LogY) })
	}
	return results.Filter(records, func(r *results.Record) bool {
		return slices.ContainsFunc(p.Y, func(y metric.Metric) bool { return hasMetric(r, y, p.LogY) })
	}), notes
}

// hasMetric reports whether a record has a value that an axis can show. Only a count can be 0.
func hasMetric(r *results.Record, m metric.Metric, logScale bool) bool {
	return m.Of(r).Median > 0 || m.Needs == metric.Counts && r.Counts != nil && !logScale
}

// A sheet holds a layout and the state that is needed to build its charts.
type sheet struct {
	*layout
	categories []*plotCase // the values of X
	kind       chart.Kind
	x          chart.Axis
	series     []series
	notes      []string
}

func (s *sheet) note(text string) {
	if !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
	}
}

// xAxis chooses the kind of the charts by the values of X.
func (s *sheet) xAxis() (chart.Kind, chart.Axis) {
	if s.isScatter() {
		return chart.Scatter, chart.Axis{Label: cmp.Or(s.XLabel, s.XMetric.Label), Log: s.XMetric.IsTimed()}
	}
	name := cmp.Or(s.XLabel, factorName(s.X))
	var numbers []int64
	var texts []string
	for _, c := range s.categories {
		texts = append(texts, s.value(c, s.X))
		if v := c.factors[s.X]; v.IsNumber {
			numbers = append(numbers, v.Number)
		}
	}
	// Brotli gives its window as a number of bits. Values this small are not shown as sizes in bytes.
	const mostBits = 31
	switch {
	case len(numbers) < len(texts):
		return chart.Bars, chart.Axis{Label: name, Categories: texts}
	case s.X.IsSize() && numbers[len(numbers)-1] > mostBits:
		x := chart.SizeAxis(name)
		x.Log = numbers[0] > 0
		return chart.Lines, x
	}
	return chart.Lines, chart.FactorAxis(name, doubles(numbers))
}

// doubles reports whether there are three or more positive numbers, each at least twice the last.
func doubles(ascending []int64) bool {
	for i := 1; i < len(ascending); i++ {
		if ascending[i]/2 < ascending[i-1] {
			return false
		}
	}
	return len(ascending) >= 3 && ascending[0] > 0
}

// facets returns the cases of each column.
func (s *sheet) facets() [][]*plotCase {
	values := valuesOf(s.cases, s.Facet)
	index := func(c *plotCase) int { return c.indexIn(values, s.Facet) }
	facets := groups(s.cases, index)
	slices.SortFunc(facets, func(a, b []*plotCase) int { return cmp.Compare(index(a[0]), index(b[0])) })
	if len(facets) > mostFacets {
		s.note(fmt.Sprintf("Only the first %d of the %d values of %s are drawn.", mostFacets, len(facets), s.Facet))
		return facets[:mostFacets]
	}
	return facets
}

// rows returns one row of charts per metric, with one column per facet. If the facets do not fit
// across the page, they are spread evenly over several such sets of rows.
func (s *sheet) rows() (rows [][]chart.Chart) {
	facets := s.facets()
	var byMetric [][]chart.Chart
	for _, y := range s.Y {
		byMetric = append(byMetric, s.row(y, facets))
	}
	most := mostColumns
	if s.kind == chart.Scatter {
		most = mostScatterColumns
	}
	bands := (len(facets) + most - 1) / most
	columns := (len(facets) + bands - 1) / bands
	for first := 0; first < len(facets); first += columns {
		for i, charts := range byMetric {
			row := make([]chart.Chart, columns)
			for j := range copy(row, charts[first:]) {
				if j > 0 {
					row[j].Y.Label = ""
				}
				row[j].Column = s.facetName(facets[first+j][0])
				if i == 0 || row[j].Series == nil {
					row[j].Title = row[j].Column
				}
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// row returns the chart of a metric for each facet, with the same ranges in all.
func (s *sheet) row(y metric.Metric, facets [][]*plotCase) (charts []chart.Chart) {
	var xs, ys []float64
	for _, cases := range facets {
		c := chart.Chart{Kind: s.kind, Multiple: true, X: s.x, Series: s.seriesIn(s.shown(cases, y), y)}
		c.Y = chart.Axis{Label: y.Label, Log: s.LogY, Tight: s.TightY && s.kind != chart.Bars}
		c.Values = s.kind == chart.Lines && len(c.Series) == 1 && !y.IsTimed() && !s.TightY && len(facets) <= 2
		ownXs, ownYs := c.Extent()
		xs, ys, charts = append(xs, ownXs...), append(ys, ownYs...), append(charts, c)
	}
	// A tight axis is there to show small changes, which the gap between two datasets would hide.
	if charts[0].Y.Tight && s.Facet == factor.Data && len(facets) > 1 {
		ys = nil
		s.note("Each dataset has its own y range.")
	}
	for i := range charts {
		charts[i].Y.Covers = ys
		if s.kind != chart.Scatter || s.Facet != factor.Data {
			charts[i].X.Covers = xs
		}
	}
	return charts
}

// shown returns the cases whose metric is drawn. A device only decompresses, so its case is left
// out where it would repeat the ratio, the counts or the compression speed of the CPU's.
func (s *sheet) shown(cases []*plotCase, y metric.Metric) (kept []*plotCase) {
	ofDecoder := func(m metric.Metric) bool { return m.Needs == metric.Decompression || m.Needs == metric.Energy }
	cases = where(cases, func(c *plotCase) bool { return hasMetric(c.Record, y, s.LogY) })
	if ofDecoder(y) || ofDecoder(s.XMetric) {
		return cases
	}
	for _, c := range cases {
		repeats := func(o *plotCase) bool {
			return o.Device == nil && maps.Equal(o.own, c.own) && s.position(o) == s.position(c) &&
				(y.IsTimed() || y.Of(o.Record) == y.Of(c.Record))
		}
		switch {
		case c.Device != nil && slices.ContainsFunc(cases, repeats):
			s.note("Values that do not depend on the device are drawn once, under the CPU.")
			continue
		case c.Device != nil && (y.Needs == metric.Compression || s.XMetric.Needs == metric.Compression):
			s.note("A device in a name says where the case is decompressed, and not where it is compressed.")
		}
		kept = append(kept, c)
	}
	return kept
}

// seriesIn returns the series of one chart.
func (s *sheet) seriesIn(cases []*plotCase, y metric.Metric) (all []chart.Series) {
	inChart := map[*plotCase]struct{}{}
	for _, c := range cases {
		inChart[c] = struct{}{}
	}
	for _, one := range s.series {
		own := where(one.cases, func(c *plotCase) bool {
			_, found := inChart[c]
			return found
		})
		if one.Name != "" && len(own) > 0 {
			all = append(all, s.withPoints(one.Series, own, y))
			continue
		}
		for _, alike := range groups(own, s.lookOfUnnamed) {
			all = append(all, s.withPoints(chart.Series{Look: s.lookOfUnnamed(alike[0])}, alike, y))
		}
	}
	if s.kind == chart.Scatter && len(cases) > mostNamedPoints {
		const note = "A chart of over %d points is too crowded for labels. Select fewer with the plot's key where."
		s.note(fmt.Sprintf(note, mostNamedPoints))
		for i := range all {
			all[i].Name, all[i].Levels = "", nil
		}
	}
	return all
}

func (s *sheet) withPoints(to chart.Series, cases []*plotCase, y metric.Metric) chart.Series {
	along := cmp.Or(s.X, level)
	slices.SortStableFunc(cases, func(a, b *plotCase) int { return factor.Compare(a.factors[along], b.factors[along]) })
	for _, c := range cases {
		pt := chart.Point{Y: y.Of(c.Record)}
		switch s.kind {
		case chart.Lines:
			pt.X = float64(c.factors[s.X].Number)
		case chart.Bars:
			pt.X = float64(c.indexIn(s.categories, s.X))
		case chart.Scatter:
			x := s.XMetric.Of(c.Record)
			pt.X, pt.XLow, pt.XHigh = x.Median, x.Low, x.High
		}
		to.Points = append(to.Points, pt)
		if c.onCurve {
			to.Levels = append(to.Levels, chart.Level{Name: s.value(c, level), Look: to.Look})
		}
	}
	return to
}

// legend returns the named series. Those of a scatter chart are named where they are.
func (s *sheet) legend() (entries []chart.Series) {
	for _, one := range s.series {
		if one.Name != "" && s.kind != chart.Scatter {
			entries = append(entries, one.Series)
		}
	}
	return entries
}

func (s *sheet) rowHeight(rows [][]chart.Chart) vg.Length {
	const categoriesBeforeSlanting = 8 // in a row, roughly
	switch {
	case s.kind == chart.Scatter, s.kind == chart.Bars && len(s.categories)*len(rows[0]) > categoriesBeforeSlanting:
		return 3.3 * vg.Inch
	case len(rows) == 1:
		return 2.7 * vg.Inch
	}
	return 2.1 * vg.Inch
}

// remarks says what all the cases share, and how to read the charts.
func (s *sheet) remarks() []string {
	var sentences []string
	if len(s.fixed) == 1 {
		name := s.codecName(s.cases[0])
		if paper.IsGompresso(s.cases[0].Adapter) {
			name = "Gompresso/" + name
		}
		sentences = append(sentences, "Codec: "+name+".")
	}
	if s.LogY {
		sentences = append(sentences, "The y axis is logarithmic.")
	}
	if len(s.Where) > 0 {
		sentences = append(sentences, "Only the cases with "+s.Where.String()+".")
	}
	isRelative := func(m metric.Metric) bool { return m.IsRelative }
	baseline := s.cases[0].Baseline
	if baseline != "" && (slices.ContainsFunc(s.Y, isRelative) || s.XMetric.IsRelative) {
		sentences = append(sentences, "The baseline is "+baseline+".")
	}
	if slices.ContainsFunc(s.cases, func(c *plotCase) bool { return c.onCurve }) {
		sentences = append(sentences, "A curve joins a codec's levels, and the small numbers are levels.")
	}
	onGPU := slices.ContainsFunc(s.cases, func(c *plotCase) bool { return c.OnGPU() })
	isCPUTime := func(m metric.Metric) bool { return m.Name == metric.DecompressCPU.Name }
	if onGPU && (slices.ContainsFunc(s.Y, isCPUTime) || isCPUTime(s.XMetric)) {
		sentences = append(sentences, "For the GPU the CPU time is the host's only.")
	}
	if sentences == nil {
		return nil
	}
	return []string{strings.Join(sentences, " ")}
}
