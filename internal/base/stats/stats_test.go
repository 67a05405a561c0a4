package stats

import (
	"math"
	"slices"
	"testing"
)

func TestTheIntervalIsStudentsOverTheMediansOfProcesses(t *testing.T) {
	observations := []Observation{{1, 1}, {1, 0.01}, {1, 1}, {2, 2}, {3, 4}, {3, 4}, {3, 900}}
	center, low, high := Batch(observations).Interval()
	factor := math.Pow(2, 4.302653/math.Sqrt(3)) // from a table of t, for 2 degrees of freedom
	if math.Abs(center-2) > 1e-9 || math.Abs(low*factor-2) > 1e-5 || math.Abs(high/factor-2) > 1e-5 {
		t.Errorf("got %v, from %v to %v", center, low, high)
	}
	if _, low, high := Batch(observations[:4]).Interval(); low != 0 || high != 0 {
		t.Errorf("two processes give an interval from %v to %v", low, high)
	}
}

func TestALongRunHasLongerBatches(t *testing.T) {
	var observations []Observation
	for process := range 3 * maxBatches {
		observations = append(observations, Observation{process, math.Exp(float64(process))})
	}
	want := Batches{1, 4, 7, 10, 13, 16, 19, 22}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	if got := Batch(observations); !slices.EqualFunc(got, want, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStopper(t *testing.T) {
	// The looks are after 5, 7, 10, 15, 22, 33 and 49 processes.
	for _, c := range []struct {
		confirm bool
		met     []bool
		want    int
	}{
		{false, []bool{true}, 5},
		{true, []bool{true, true, true, true, true}, 22},
		{false, []bool{false, true, true, true, true}, 22},
		{true, []bool{true, true, true, false, true, true}, 33},
		{true, []bool{true, true, true, true, false, true, true}, 49},
	} {
		stopper, processes := Stopper{Confirm: c.confirm}, 5
		for _, met := range c.met {
			if stopper.Done(processes, met) {
				break
			}
			processes = NextLook(processes)
		}
		if processes != c.want {
			t.Errorf("%+v: it stops after %d processes", c, processes)
		}
	}
}
