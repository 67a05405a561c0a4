package chart

import (
	"fmt"
	"testing"

	"github.com/gompbench/gompbench/plots/internal/look"
	"github.com/gompbench/gompbench/plots/internal/page"
)

func TestNoTwoSeriesLookAlike(t *testing.T) {
	var all []Series
	for i := range 30 {
		all = append(all, Series{Name: fmt.Sprint(i), Look: look.Nth(i % 2)})
	}
	for _, kind := range []Kind{Lines, Bars, Scatter} {
		for _, style := range []page.Style{page.Wide, page.Print} {
			seen, inGrey := map[appearance]bool{}, map[appearance]bool{}
			for i, s := range newStyler(style).apply(all, kind) {
				a, grey := appearance{s.Look, s.Dashes, s.hatch}, appearance{look.Look{Shape: s.Look.Shape}, 0, 0}
				if kind == Bars {
					a.Shape, grey = look.Square, appearance{hatch: s.hatch}
				}
				if seen[a] || style.ForPrint && i < len(hatchings) && inGrey[grey] {
					t.Errorf("kind %d, for print %v: series %d looks like an earlier one", kind, style.ForPrint, i)
				}
				seen[a], inGrey[grey] = true, true
			}
		}
	}
}
