package judge

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

func codec(name string) Case { return Selected(factor.Set{factor.Codec: {Text: name}}, false) }

// timed returns a record with one process for each speed.
func timed(adapter string, speeds ...float64) results.Record {
	var samples []results.Sample
	for i, speed := range speeds {
		samples = append(samples, results.Sample{Passes: 1, Seconds: 1 / speed, Process: i + 1, Round: i + 1})
	}
	return results.Record{
		Status: results.OK, Adapter: adapter, Codec: adapter, Group: "g", CompressedSize: 1,
		Dataset: results.Dataset{Size: 1e6}, Decompress: metric.Summarize(samples, 1e6),
	}
}

var twiceAsFast = Claim{ID: "c", Rule: AtLeast(2), Value: Over(metric.DecompressSpeed, codec("a"), codec("b"))}

func TestAVerdictNeedsTheWholeInterval(t *testing.T) {
	for _, c := range []struct {
		speeds  []float64
		verdict results.Verdict
		doubt   results.Doubt
	}{
		{[]float64{2.2, 2.21, 2.19, 2.2, 2.2}, results.Reproduced, 0},
		{[]float64{1.8, 1.81, 1.79, 1.8, 1.8}, results.NotReproduced, 0},
		{[]float64{2.2, 1.5, 3, 2.1, 2.4}, results.Inconclusive, results.DoubtNoise},
		{[]float64{1.8, 1.2, 2.6, 1.7, 1.9}, results.Inconclusive, results.DoubtNoise},
		{[]float64{9, 9}, results.Inconclusive, results.DoubtNoInterval},
	} {
		got := twiceAsFast.Judge([]results.Record{timed("a", c.speeds...), timed("b", 1, 1, 1, 1, 1)})[0]
		if got.Verdict != c.verdict || got.Finding.Doubt != c.doubt {
			t.Errorf("%v: %+v", c.speeds, got)
		}
	}
}

func TestNoiseThatBothCasesShareCancels(t *testing.T) {
	records := []results.Record{timed("a", 2.2, 4.4, 1.1, 6.6, 2.2), timed("b", 1, 2, 0.5, 3, 1)}
	if got := twiceAsFast.Judge(records)[0]; got.Verdict != results.Reproduced {
		t.Errorf("sampled in turn: %+v", got)
	}
	records[1].Group = "another"
	if got := twiceAsFast.Judge(records)[0]; got.Verdict != results.Inconclusive {
		t.Errorf("sampled apart: %+v", got)
	}
}

func TestSmokeSpeedsGetNoVerdict(t *testing.T) {
	records := []results.Record{timed("a", 3, 3, 3), timed("b", 1, 1, 1)}
	records[0].Plan.Profile, records[1].Plan.Profile = "smoke", "smoke"
	got := twiceAsFast.Judge(records)[0]
	f := got.Finding
	if got.Verdict != results.NotTestable || f.Needs[0] != results.NeedsLongerSamples || f.Indication.HasValue() {
		t.Errorf("%+v", got)
	}
}

func TestACaseMustBeThereOnce(t *testing.T) {
	a, b, added := timed("a", 3, 3, 3), timed("b", 1, 1, 1), timed("b", 9, 9, 9)
	added.BaselineOnly = true
	for need, records := range map[results.Need][]results.Record{
		0: {added, a, b}, results.NeedsCase: {a, added}, results.NeedsSingleCase: {a, b, b},
	} {
		if got := twiceAsFast.Judge(records)[0]; got.Finding.Needs[0] != need || got.Measured != (need == 0) {
			t.Errorf("want need %d: %+v", need, got)
		}
	}
}

func TestARatioFromAPrefixSpansItsParts(t *testing.T) {
	r := results.Record{
		Status: results.OK, Adapter: "a", CompressedSize: 50,
		Dataset: results.Dataset{Size: 120, Whole: 1200, Origin: results.Head},
		Parts:   []results.Part{{Size: 60, CompressedSize: 20}, {Size: 60, CompressedSize: 30}},
	}
	claim := Claim{Rule: AtLeast(2.2), Value: Of(metric.Ratio, codec("a"))}
	got := claim.Judge([]results.Record{r})[0]
	if got.Ours != (results.Estimate{Median: 2.4, Low: 2, High: 3}) || got.Finding.Doubt != results.DoubtParts {
		t.Errorf("%+v", got)
	}
	claim.Value = Of(metric.CopySteps, codec("a"))
	r.Counts = &results.Counts{CopySteps: 3}
	r.Parts[0].Counts = &results.Counts{CopySteps: 1}
	r.Parts[1].Counts = &results.Counts{CopySteps: 2}
	if got := claim.Judge([]results.Record{r})[0]; got.Ours != results.Exact(3) {
		t.Errorf("a sum takes the range of its parts: %+v", got)
	}
}

// The true speed-up is exactly at the bound, where a second look at the data can do the most harm.
// Any verdict but inconclusive then means that the 95% interval has missed the true value, which
// should happen in about 5% of the runs.
func TestMoreSamplesForADoubtfulClaimKeepItsErrorRate(t *testing.T) {
	const runs = 3000
	random, missed, extended := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range runs {
		var a, b []float64
		for range 30 {
			a, b = append(a, 2*math.Exp(0.05*random.NormFloat64())), append(b, math.Exp(0.05*random.NormFloat64()))
		}
		records := []results.Record{timed("a", a[:5]...), timed("b", b[:5]...)}
		if len(twiceAsFast.Noisy(records)) > 0 {
			records = []results.Record{timed("a", a...), timed("b", b...)}
			extended++
		}
		if twiceAsFast.Judge(records)[0].Verdict != results.Inconclusive {
			missed++
		}
	}
	if missed > runs*6/100 || extended < runs*9/10 {
		t.Errorf("%d of %d intervals miss the true value, and %d runs got more samples", missed, runs, extended)
	}
	if settled := []results.Record{timed("a", 4, 4.1, 3.9), timed("b", 1, 1, 1)}; len(twiceAsFast.Noisy(settled)) > 0 {
		t.Error("a settled claim gets more samples")
	}
}
