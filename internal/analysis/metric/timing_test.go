package metric

import (
	"math"
	"testing"

	"github.com/gompbench/gompbench/results"
)

// timed returns a record of 1 MB with one process, round and sample for each speed.
func timed(group string, speeds ...float64) *results.Record {
	var samples []results.Sample
	for i, speed := range speeds {
		samples = append(samples, results.Sample{Passes: 2, Seconds: 2 / speed, Process: i + 1, Round: i + 1})
	}
	return &results.Record{Group: group, Dataset: results.Dataset{Size: 1e6}, Compress: Summarize(samples, 1e6)}
}

func isExactly(e results.Estimate, want float64) bool {
	return math.Abs(e.Median-want)+math.Abs(e.Low-want)+math.Abs(e.High-want) < 1e-6
}

func TestPairingCancelsWhatSlowedBoth(t *testing.T) {
	a, b := timed("g", 300, 150, 600, 90), timed("g", 100, 50, 200, 30)
	if got := CompressSpeed.Over(a, b); !isExactly(got, 3) {
		t.Errorf("in one group: %+v", got)
	}
	for _, groups := range [][2]string{{"g", "other"}, {"", ""}} {
		a.Group, b.Group = groups[0], groups[1]
		if got := CompressSpeed.Over(a, b); got != a.Compress.MBps.Over(b.Compress.MBps) || got.High < 6 {
			t.Errorf("in groups %q: %+v", groups, got)
		}
	}
}

func TestPairsAreOfTheSameRound(t *testing.T) {
	a, b := timed("g", 7, 150, 600, 90, 7), timed("g", 100, 50, 200, 30)
	a.Compress.Samples = a.Compress.Samples[1:]
	if got := CompressSpeed.Over(a, b); !isExactly(got, 3) {
		t.Errorf("%+v", got)
	}
}

func TestAPartOfTheInputCountsAsItsOwnSize(t *testing.T) {
	a, b := timed("g", 100, 50, 200), timed("g", 100, 50, 200)
	a.Compress.Size = a.Dataset.Size / 4
	if got := CompressSpeed.Over(a, b); !isExactly(got, 0.25) {
		t.Errorf("%+v", got)
	}
	if got := CompressSpeed.Observations(a)[0].Value; math.Abs(got-25) > 1e-9 {
		t.Errorf("the first sample has %v MB/s", got)
	}
}

func TestOneProcessGivesNoIntervalUnlessItIsFromAnEarlierRelease(t *testing.T) {
	samples := timed("", 8, 1, 2, 4, 16, 32, 64, 128, 256).Compress.Samples
	for process, want := range []results.Estimate{{Median: 16, Low: 2, High: 128}, {Median: 16}} {
		for i := range samples {
			samples[i].Process = process
		}
		got := Summarize(samples, 1e6).MBps
		if math.Abs(got.Median-want.Median) > 1e-9 || got.Low != want.Low || got.High != want.High {
			t.Errorf("process %d: got %+v, want %+v", process, got, want)
		}
	}
}

func TestWhatWasNotMeasuredIsZero(t *testing.T) {
	r := timed("g", 1, 2, 3)
	if r.Compress.JoulesPerGB != (results.Estimate{}) || Summarize(nil, 1) != nil {
		t.Errorf("%+v", r.Compress)
	}
	for _, m := range All {
		found, _ := Lookup(m.Name)
		if got := found.Of(new(results.Record)); found.Label != m.Label || got != (results.Estimate{}) {
			t.Errorf("%s of an empty record is %+v", m.Name, got)
		}
	}
}
