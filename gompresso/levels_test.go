package gompresso_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/synth"
)

func numbers(n int) (text []byte) {
	for i := range n {
		text = fmt.Appendln(text, i+1)
	}
	return text
}

func records(n int) (text []byte) {
	for i, s := 0, 1; i < n; i++ {
		s = (s*75 + 74) % 65537
		text = fmt.Appendf(text, "<record><owner>department</owner><kind>%d</kind><about>an entry of kind %d</about></record>\n", s%40, s%40*7)
	}
	return text
}

func TestNoLevelIsWorseThanALowerOne(t *testing.T) {
	const block = 64 << 10
	for kind, data := range map[string][]byte{
		"numbers": numbers(15000), "records": records(1500), "short": synth.Wiki(4000, 1), "matrix": synth.Matrix(block, 1), "wiki": synth.Wiki(block, 1),
	} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			for _, o := range variants(gompresso.Options{BlockSize: block}) {
				if o.Strategy == gompresso.DE && len(data) > block {
					continue // slow
				}
				var sizes []int
				for o.Level = 1; o.Level <= 9; o.Level++ {
					if sizes = append(sizes, len(compress(t, data, o))); 100*sizes[o.Level-1] > 101*slices.Min(sizes) {
						t.Errorf("%s takes %v bytes", name(o), sizes)
					}
				}
				if kind == "wiki" && sizes[8] > sizes[0]/100*95 {
					t.Errorf("%s gains too little from its levels: %v", name(o), sizes)
				}
			}
		})
	}
}

func TestDEIsNoWorseAtTheTopLevel(t *testing.T) {
	if samples.Race {
		t.Skip("too slow under the race detector")
	}
	t.Parallel()
	data := numbers(170000)[:1<<20]
	size := func(level int) int {
		return len(compress(t, data, gompresso.Options{Strategy: gompresso.DE, Level: level}))
	}
	if top, lower := size(9), size(8); 100*top > 101*lower {
		t.Errorf("level 9 takes %d bytes, and level 8 %d", top, lower)
	}
}

// Nearly every line of a sorted matrix is one literal and a match, so empty literal strings are rare.
func TestTheOptimalParseGainsOnAMatrix(t *testing.T) {
	data := synth.Hollywood(256<<10, 1)
	lazy, optimal := len(compress(t, data, gompresso.Options{Level: 4})), len(compress(t, data, gompresso.Options{Level: 5}))
	if optimal > lazy/10*9 {
		t.Errorf("level 5 takes %d bytes, and level 4 %d", optimal, lazy)
	}
}

func TestByteShrinksWhatHasOnlyShortMatches(t *testing.T) {
	data := numbers(50000)
	for level := 1; level <= 6; level++ {
		if n := len(compress(t, data, gompresso.Options{Coding: gompresso.Byte, Level: level})); n > len(data)/4*3 {
			t.Errorf("level %d takes %d of %d bytes", level, n, len(data))
		}
	}
}

func TestAWideWindowReachesFarBack(t *testing.T) {
	noise := samples.Random(20<<10, 1)
	data := slices.Concat(noise, bytes.Repeat([]byte("filler "), 440<<10), noise)
	for _, o := range []gompresso.Options{{Level: 1, Window: gompresso.MaxWideWindow}, {Level: 3, Strategy: gompresso.DE, Window: gompresso.MaxWideWindow}, {Level: 6}} {
		o.BlockSize = 4 << 20
		narrow := o
		narrow.Window = 1 << 20
		if with, without := len(compress(t, data, o)), len(compress(t, data, narrow)); with > without-len(noise)/2 {
			t.Errorf("%+v takes %d bytes, and %d with a window of 1 MiB", o, with, without)
		}
		roundTrip(t, data, o)
	}
}
