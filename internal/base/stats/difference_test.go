package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The means differ by 3 with a standard error of √(2/3), at 4 degrees of freedom. There the
// tables give 2.7764 as the critical value, and 0.0213 as the p-value of t = 3.674.
func TestWelchAgreesWithTheTables(t *testing.T) {
	d := Welch(Batches{1, 2, 3}, Batches{4, 5, 6})
	margin := 2.7764 * math.Sqrt(2.0/3)
	got := []float64{math.Log(d.Quotient), math.Log(d.Low), math.Log(d.High), d.P}
	for i, want := range []float64{3, 3 - margin, 3 + margin, 0.0213} {
		if math.Abs(got[i]-want) > 1e-4 {
			t.Errorf("value %d is %v, not %v", i, got[i], want)
		}
	}
}

func TestWelchHoldsItsLevelWithUnequalVariances(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(n int, deviation float64) (b Batches) {
		for range n {
			b = append(b, random.NormFloat64()*deviation)
		}
		return b
	}
	const trials = 4000
	missed := 0
	for range trials {
		if d := Welch(draw(4, 0.2), draw(8, 0.02)); d.Low > 1 || d.High < 1 {
			missed++
		}
	}
	if share := float64(missed) / trials; share < 0.035 || share > 0.065 {
		t.Errorf("%.1f%% of the intervals miss", 100*share)
	}
}

func TestWelchAtTheLimits(t *testing.T) {
	if d := Welch(Batches{1, 1}, Batches{2, 2, 2}); d != (Difference{Quotient: math.Exp(1)}) {
		t.Errorf("too few batches: %+v", d)
	}
	if d := Welch(Batches{0.1, 0.1, 0.1}, Batches{0.1, 0.1, 0.1, 0.1}); !d.Tested || !(d.P > 0.99) {
		t.Errorf("equal constants: %+v", d)
	}
	if d := Welch(Batches{1, 1, 1}, Batches{2, 2, 2}); !d.Tested || !(d.P < 1e-9) {
		t.Errorf("unequal constants: %+v", d)
	}
}

func TestDiscoveries(t *testing.T) {
	// The bounds of the four ranks are 0.0125, 0.025, 0.0375 and 0.05.
	for _, c := range []struct {
		p    []float64
		want []bool
	}{
		{[]float64{0.5, 0.04, 0.9, 0.01}, []bool{false, false, false, true}},
		{[]float64{0.03, 0.9, 0.02, 0.035}, []bool{true, false, true, true}},
		{nil, nil},
	} {
		if got := Discoveries(c.p); !slices.Equal(got, c.want) {
			t.Errorf("%v: %v", c.p, got)
		}
	}
}
