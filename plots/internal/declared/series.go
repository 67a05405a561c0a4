package declared

import (
	"cmp"
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/plots/internal/chart"
	"github.com/gompbench/gompbench/plots/internal/look"
)

// A series is cases that differ only in the factors of the x axis and the columns.
type series struct {
	chart.Series // without points
	cases        []*plotCase
}

// allSeries returns the series in the order of the legend, each with a look of its own.
func (l *layout) allSeries(kind chart.Kind) (all []series) {
	grouped := groups(l.cases, (*plotCase).series)
	// The sort is stable, so the factor that it takes last counts most.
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
			s.Name = "no further setting"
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

// An appearance is all that a reader can tell a series by.
type appearance struct {
	look.Look
	dashes int
}

// mostVariants is more than the eye, or 8 bits a colour, can tell apart.
const mostVariants = 2000

// variant returns the nth way to draw a series of some look. Bars have only their shade to differ
// in. Lines first change their markers and dashes, and those of a device are hollow and dashed.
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
