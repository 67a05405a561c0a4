package comparison

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/results"
)

const size = 1_000_000

// timedAt returns a timing with one process at each speed.
func timedAt(mbps ...float64) *results.Timing {
	var samples []results.Sample
	for i, speed := range mbps {
		samples = append(samples, results.Sample{Passes: 1, Seconds: 1 / speed, Process: i + 1})
	}
	return metric.Summarize(samples, size)
}

// record returns a timed case whose parameters are the defaults, as key=value, and those of its SPEC.
func record(spec string, defaults ...string) results.Record {
	r := results.Record{
		Experiment: "bench", Status: results.OK, Codec: spec, Adapter: spectext.Split(spec).Name, Threads: 1,
		Dataset: results.Dataset{Name: "text", Size: size, SHA256: "t"}, Params: map[string]string{},
		CompressedSize: size / 2, Decompress: timedAt(99, 100, 101),
	}
	for _, text := range defaults {
		s := spectext.Split(":" + text).Settings[0]
		r.Params[s.Key] = s.Value
	}
	for _, s := range spectext.Split(spec).Settings {
		r.Params[s.Key] = s.Value
	}
	return r
}

type run = []results.Record

func speeds(mbps ...float64) run {
	r := record("lz4")
	r.Decompress = timedAt(mbps...)
	return run{r}
}

func TestOutcomesAndTheGate(t *testing.T) {
	steady, itsMean := speeds(99, 100, 101), math.Cbrt(99*100*101)
	for name, c := range map[string]struct {
		after     run
		want      Outcome
		regressed bool
	}{
		"the same":                    {steady, NoDifference, false},
		"slower within the limit":     {speeds(94, 95, 95.5), Changed, false},
		"slower":                      {speeds(79, 80, 81), Changed, true},
		"faster":                      {speeds(199, 200, 201), Changed, false},
		"the same but noisy":          {speeds(80, 100, 125), CannotTell, false},
		"slower within the noise":     {speeds(60, 80, 105), CannotTell, false},
		"below half within the noise": {speeds(10, 40, 150), CannotTell, true},
		"the same with two processes": {speeds(100, 100), CannotTell, false},
		"slower with one process":     {speeds(80), CannotTell, true},
		"at the limit":                {speeds(0.9 * itsMean), CannotTell, false},
	} {
		got := Of(steady, c.after, 0.1).Changes[0]
		if got.Outcome != c.want || got.Regressed(0.1) != c.regressed || got.OneProcess {
			t.Errorf("%s: outcome %d, regressed %t, %+v", name, got.Outcome, got.Regressed(0.1), got.Difference)
		}
	}
	if got := Of(steady, steady, 0.01).Changes[0]; got.Outcome != CannotTell {
		t.Errorf("an interval beyond a narrow margin: %+v", got.Difference)
	}
}

func TestTheUnitIsAProcessUnlessTheSamplesAreOld(t *testing.T) {
	inProcess := func(process int, mbps ...float64) run {
		records := speeds(mbps...)
		for i := range mbps {
			records[0].Decompress.Samples[i].Process = process
		}
		return records
	}
	if c := Of(speeds(99, 100, 101), inProcess(1, 9, 10, 11), 0.1).Changes[0]; c.Tested || !c.IsLarge() {
		t.Errorf("one process: %+v", c.Difference)
	}
	c := Of(inProcess(0, 99, 100, 101), speeds(9, 10, 11), 0.1).Changes[0]
	if c.Outcome != Changed || !c.OneProcess {
		t.Errorf("old samples: %+v", c.Difference)
	}
}

// noisyRun returns 400 cases with 2% of noise, of which the first few are slower by 4%.
func noisyRun(seed uint64, slower int) (records run) {
	random := rand.New(rand.NewPCG(seed, 0))
	for i := range 400 {
		mbps := make([]float64, 8)
		for j := range mbps {
			mbps[j] = 100 * math.Exp(0.02*random.NormFloat64())
			if i < slower {
				mbps[j] *= 0.96
			}
		}
		r := record("zstd:level=" + strconv.Itoa(i))
		r.Decompress = timedAt(mbps...)
		records = append(records, r)
	}
	return records
}

// Without a correction, about 20 of the 400 would be significant by chance.
func TestManyTestsRaiseFewFalseAlarms(t *testing.T) {
	if n := Of(noisyRun(1, 0), noisyRun(2, 0), 0.1).Count(Changed); n > 1 {
		t.Errorf("%d false alarms", n)
	}
}

// Bonferroni's correction, which is stricter, would miss most of them.
func TestManyTestsStillFindSmallChanges(t *testing.T) {
	if n := Of(noisyRun(1, 0), noisyRun(2, 200), 0.1).Count(Changed); n < 170 || n > 210 {
		t.Errorf("%d of 200 were found", n)
	}
}

func TestSizesAndUnlikeTimings(t *testing.T) {
	a, b := record("lz4"), record("lz4")
	a.Compress, b.Compress, b.Decompress = timedAt(99, 100, 101), timedAt(990, 1000, 1010), nil
	b.Compress.Size = size / 10
	b.CompressedSize++
	c := Of(run{a}, run{b}, 0.1)
	if len(c.Changes) != 2 || len(c.TimedOnlyBefore) != 1 || len(c.TimedOnlyAfter) != 0 {
		t.Fatalf("%+v", c)
	}
	if ratio := c.Changes[0]; ratio.Outcome != Changed || ratio.PartsDiffer() || ratio.SlowerBy(0) {
		t.Errorf("ratio: %+v", ratio)
	}
	if speed := c.Changes[1]; speed.Outcome != NoDifference || !speed.PartsDiffer() {
		t.Errorf("compression: %+v", speed)
	}
}

func with(r results.Record, edits ...func(*results.Record)) results.Record {
	for _, edit := range edits {
		edit(&r)
	}
	return r
}

func untimed(r *results.Record) { r.Decompress = nil }
func failed(r *results.Record)  { r.Status, r.Decompress, r.CompressedSize = "crashed", nil, 0 }
func drawn(r *results.Record)   { r.Trace, r.Decompress, r.CompressedSize = new(results.Trace), nil, 0 }
func total(r *results.Record) {
	r.Panel, r.Dataset = "total", results.Dataset{Name: "total", Size: size}
}

func threads(n int) func(*results.Record) { return func(r *results.Record) { r.Threads = n } }

func input(name, checksum string) func(*results.Record) {
	return func(r *results.Record) { r.Panel, r.Dataset.Name, r.Dataset.SHA256 = name, name, checksum }
}

func TestPairing(t *testing.T) {
	lz4 := record("lz4")
	x, y, z := with(lz4, input("x", "1")), with(lz4, input("y", "2")), with(lz4, input("z", "3"))
	sum, alias, called := with(lz4, total), with(x, input("alias", "1")), with(lz4, input("total", "4"))
	one, two, eight := lz4, with(lz4, threads(2)), with(lz4, threads(8))
	const none = -1
	for name, c := range map[string]struct {
		before, after run
		want          []int // the partner of each record of the second run
	}{
		"a default spelled out": {run{record("zstd", "level=3")}, run{record("zstd:level=3")}, []int{0}},
		"another level":         {run{record("zstd", "level=3")}, run{record("zstd:level=4")}, []int{none}},
		"a changed default":     {run{record("zstd", "level=3")}, run{record("zstd", "level=5")}, []int{0}},
		"parameters before the SPEC": {
			run{record("zstd", "level=3")}, run{record("zstd", "level=5"), record("zstd:level=3")}, []int{none, 0},
		},
		"two SPECs of one case": {
			run{record("zstd", "level=3"), record("zstd:level=3")},
			run{record("zstd:level=3"), record("zstd", "level=3")}, []int{1, 0},
		},
		"a new key": {
			run{record("zstd", "level=3")},
			run{record("zstd:long=1", "level=3"), record("zstd:level=3", "long=0")}, []int{none, 0},
		},
		"each record once":  {run{x}, run{alias, x}, []int{none, 0}},
		"other threads":     {run{two}, run{eight}, []int{0}},
		"swept threads":     {run{one, two}, run{two, eight}, []int{1, none}},
		"swept on one side": {run{eight}, run{one, two}, []int{none, none}},
		"timed and untimed": {run{two, with(eight, untimed)}, run{with(two, untimed), eight}, []int{1, 0}},
		"only untimed":      {run{lz4}, run{with(lz4, untimed)}, []int{0}},
		"the timed fails":   {run{lz4, with(lz4, untimed)}, run{with(lz4, untimed), with(lz4, failed)}, []int{1, 0}},
		"the untimed fails": {run{lz4, with(lz4, untimed)}, run{with(lz4, failed), lz4}, []int{1, 0}},
		"a diagram":         {run{with(lz4, drawn), lz4}, run{lz4, with(lz4, drawn)}, []int{1, 0}},
		"the same total":    {run{x, y, sum}, run{y, alias, sum}, []int{1, 0, 2}},
		"another total":     {run{x, y, sum}, run{x, z, sum}, []int{0, none, none}},
		"a bare total":      {run{sum}, run{sum}, []int{none}},
		"a file called so":  {run{called, y, sum}, run{called, z, sum}, []int{0, none, none}},
	} {
		for range 2 {
			got := slices.Repeat([]int{none}, len(c.after))
			outcome := Of(c.before, c.after, 0.1)
			for _, p := range outcome.Pairs {
				got[indexIn(c.after, p.After)] = indexIn(c.before, p.Before)
			}
			accounted := 2*len(outcome.Pairs) + len(outcome.OnlyBefore) + len(outcome.OnlyAfter)
			if !slices.Equal(got, c.want) || accounted != len(c.before)+len(c.after) {
				t.Errorf("%s: partners %v, not %v; %d records accounted for", name, got, c.want, accounted)
			}
			slices.Reverse(c.after)
			slices.Reverse(c.want)
		}
	}
}

func indexIn(records run, r *results.Record) int {
	for i := range records {
		if r == &records[i] {
			return i
		}
	}
	return -1
}

func TestParameterChanges(t *testing.T) {
	a, b := record("zstd", "level=3", "block=1"), record("zstd", "level=5", "block=1", "long=0")
	want := []ParameterChange{{"zstd", "level", "3", "5"}, {"zstd", "long", "", "0"}}
	if got := (Pair{&a, &b}).ParameterChanges(); !slices.Equal(got, want) {
		t.Error(got)
	}
}

func TestTheOrderOfRecordsDoesNotMatter(t *testing.T) {
	records, err := results.Load("../../../results/reference")
	if err != nil {
		t.Fatal(err)
	}
	shuffled := slices.Clone(records)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), func(i, j int) {
		shuffled[i], shuffled[j] = shuffled[j], shuffled[i]
	})
	place := func(r *results.Record) string { return fmt.Sprint(r.Experiment, " ", r.Plan.Index) }
	inOrder, c := Of(records, records, 0.1), Of(records, shuffled, 0.1)
	if len(c.Pairs) != len(records) || c.Count(Changed) != 0 {
		t.Fatalf("%d pairs of %d records, %d changed", len(c.Pairs), len(records), c.Count(Changed))
	}
	for i, p := range c.Pairs {
		if place(p.Before) != place(p.After) || p.Before != inOrder.Pairs[i].Before {
			t.Fatalf("pair %d is %s and %s", i, place(p.Before), place(p.After))
		}
	}
}

// Half of the inputs have the same bytes, which puts them all into one group. A quadratic search
// would take minutes.
func TestLargeRuns(t *testing.T) {
	records := slices.Repeat(run{with(record("lz4", "block=1"), untimed)}, 100_000)
	for i := range records {
		input(strconv.Itoa(i), strconv.Itoa(i*(i%2)))(&records[i])
	}
	start := time.Now()
	if c := Of(records, records, 0.1); len(c.Pairs) != len(records) || time.Since(start) > time.Minute {
		t.Errorf("%d pairs in %v", len(c.Pairs), time.Since(start))
	}
}
