package declared

import (
	"cmp"
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/look"
)

// A series is a set of cases that differ only in the factors shown by the x axis and the columns.
type series struct {
	chart.Series // without points
	cases        []*plotCase
}

// allSeries returns the series in the order of the legend, each with a look of its own.
func (l *layout) allSeries(kind chart.Kind) (all []series) {
	grouped := groups(l.cases, (*plotCase).series)
	// Sorting stably by each factor, from the last to the first, makes the first the primary key.
	order := append([]factor.Name{l.Series, factor.Codec, preset}, factor.Varying(ownFactors(l.cases))...)
	for _, name := range slices.Backward(order) {
		values := valuesOf(l.cases, name)
		rank := func(cases []*plotCase) int {
			if !has(cases[0].own, name) {
				return len(values)
			}
			return cases[0].indexIn(values, name)
		}
		slices.SortStableFunc(grouped, func(a, b []*plotCase) int { return cmp.Compare(rank(a), rank(b)) })
	}
	baseLook := l.looks(grouped)
	taken := map[appearance]struct{}{}
	for _, cases := range grouped {
		c := cases[0]
		s := series{chart.Series{Name: l.seriesName(c)}, cases}
		switch {
		case s.Name == "" && kind == chart.Scatter:
			s.Name = l.codecName(c)
		case s.Name == "" && len(grouped) > 1:
			s.Name = "no other settings"
		}
		for n := 0; ; n++ {
			a := variant(baseLook(c), n, kind, c.Device != nil)
			if _, isTaken := taken[a]; !isTaken || n == mostVariants {
				s.Look, s.Dashes, taken[a] = a.Look, a.dashes, struct{}{}
				break
			}
		}
		all = append(all, s)
	}
	return all
}

// looks chooses what the colours stand for. That is the strategy or the codec where the series
// differ in one, and otherwise the factor Series, or whatever else they differ in.
func (l *layout) looks(grouped [][]*plotCase) func(*plotCase) look.Look {
	differ := func(name factor.Name) bool {
		return slices.ContainsFunc(l.cases, func(c *plotCase) bool { return has(c.own, name) })
	}
	leads := valuesOf(l.cases, l.Series)
	switch {
	case differ(strategy) && l.Series == strategy:
		return byStrategy
	case differ(factor.Codec):
		return byCodec
	case differ(strategy):
		return byStrategy
	case differ(l.Series):
		return func(c *plotCase) look.Look { return look.Nth(c.indexIn(leads, l.Series)) }
	}
	// The series of one setting on several devices share a colour.
	index := map[string]int{}
	for _, cases := range grouped {
		if _, seen := index[cases[0].own.String()]; !seen {
			index[cases[0].own.String()] = len(index)
		}
	}
	if len(index) == 1 && !l.arranges(factor.Codec) {
		return byCodec
	}
	return func(c *plotCase) look.Look { return look.Nth(index[c.own.String()]) }
}

func byCodec(c *plotCase) look.Look { return look.Codec(c.Adapter) }

func byStrategy(c *plotCase) look.Look {
	if !paper.IsGompresso(c.Adapter) {
		return byCodec(c)
	}
	return look.Strategy(c.Params["strategy"])
}

// lookOfUnnamed is for the only series of a plot. It has no entry in the legend, so its bars or
// columns are free to take the colours of their strategies or codecs.
func (l *layout) lookOfUnnamed(c *plotCase) look.Look {
	if l.X == strategy || l.Facet == strategy && l.X != factor.Codec {
		return byStrategy(c)
	}
	return byCodec(c)
}

// An appearance is everything by which a reader can tell one series from another.
type appearance struct {
	look.Look
	dashes int
}

// mostVariants ends the search for an unused appearance. With 8 bits per channel, further shades only repeat.
const mostVariants = 2000

// variant returns the nth variation of a base look. Bars can differ only in their shade. Lines first
// vary their markers and dashes. A line measured on a device is dashed and has hollow markers.
func variant(base look.Look, n int, kind chart.Kind, onDevice bool) appearance {
	const beforeShading = 4
	if kind == chart.Bars {
		return appearance{Look: look.Look{Color: base.Shaded(n).Color, Shape: look.Square}}
	}
	a := appearance{Look: base.Reshaped(n).Shaded(n / beforeShading)}
	if kind == chart.Lines {
		a.dashes, a.Hollow = n%chart.DashPatterns, onDevice
		if onDevice {
			a.dashes = 1 + n%(chart.DashPatterns-1)
		}
	}
	return a
}
