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

func TestThePapersCodecsKeepTheirMarkersInPrint(t *testing.T) {
	var all []Series
	for _, name := range []string{"gompresso-bit", "gompresso-byte", "zlib", "lz4", "s2", "minlz"} {
		all = append(all, Series{Name: name, Look: look.Codec(name)})
	}
	for _, name := range []string{"zlib-c", "lz4-c", "snappy", "zstd"} {
		hollow := look.Codec(name)
		hollow.Hollow = true
		all = append(all, Series{Name: name, Look: hollow})
	}
	for i, s := range newStyler(page.Print).apply(all, Scatter) {
		if (i < 2 || s.Look.Hollow) && s.Look != all[i].Look {
			t.Errorf("%s changed from %+v to %+v", s.Name, all[i].Look, s.Look)
		}
	}
}
