package runner

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

func TestMain(m *testing.M) {
	harness.ServeIfWorker()
	os.Exit(m.Run())
}

func onNesting(specs ...string) Experiment {
	grid := Grid{Data: []Source{{Depth: 1}, {Depth: 8}}, Codecs: specs, Measure: []metric.Measure{metric.Decompression}}
	return Experiment{Name: "x", Grids: func(*Setting, []string) ([]Grid, error) { return []Grid{grid}, nil }}
}

func brief(t *testing.T) Config {
	return Config{
		Size: 20_000, Threads: 1, Backend: "go",
		Samples: 3, SampleTime: 50 * time.Microsecond, Results: t.TempDir(),
	}
}

func run(t *testing.T, x Experiment, c Config) []results.Record {
	t.Helper()
	records, err := Run(t.Context(), []Experiment{x}, c, &harness.Harness{Dir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func casesIn(records []results.Record) (cases []string) {
	for _, r := range records {
		cases = append(cases, fmt.Sprint(r.Plan.Index, "/", r.Plan.Cases, " ", r.Panel, " ", r.Codec))
	}
	return cases
}

func TestAGridHasEachCaseOnce(t *testing.T) {
	got := casesIn(run(t, onNesting("s2", "s2:level=1/2/1", "s2:level=2:block=2MiB"), brief(t)))
	want := []string{"0/4 nesting-1 s2", "1/4 nesting-1 s2:level=2", "2/4 nesting-8 s2", "3/4 nesting-8 s2:level=2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSpeedsAreRelativeToTheBaselineOnTheSameInput(t *testing.T) {
	c := brief(t)
	for baseline, added := range map[string]bool{"s2:level=1": false, "lz4": true} {
		c.Baseline = baseline
		records := run(t, onNesting("snappy", "s2"), c)
		for group := range slices.Chunk(records, len(records)/2) {
			own, base := &group[0], &group[len(group)-1]
			relative := own.Decompress.Relative
			if base.BaselineOnly != added || base.Decompress.Relative != results.Exact(1) ||
				relative != metric.DecompressSpeed.Over(own, base) || relative.Low <= 0 || own.Group != base.Group {
				t.Errorf("with %s: %+v over %+v", baseline, own, base)
			}
		}
	}
}

func TestShardsAndAResumedRunMakeTheWholeRun(t *testing.T) {
	x, c := onNesting("lz4", "snappy"), brief(t)
	c.Shard, c.Shards = 2, 2
	second := run(t, x, c)
	c.Shard, c.Shards, c.Resume = 0, 0, true
	whole := run(t, x, c)
	if len(second) != 2 || second[0].Plan.Index != 2 {
		t.Fatalf("the second shard has %q", casesIn(second))
	}
	if results.CheckShards(whole, false) != nil || !whole[0].Time.Equal(second[0].Time) {
		t.Errorf("%q and then %q", casesIn(second), casesIn(whole))
	}
	c.Baseline = "lz4"
	_, err := Run(t.Context(), []Experiment{x}, c, &harness.Harness{Dir: t.TempDir()})
	if err == nil || !strings.Contains(err.Error(), "other cases or settings") {
		t.Errorf("resuming with a baseline: %v", err)
	}
}

func TestADryRunListsAndSavesNothing(t *testing.T) {
	var out bytes.Buffer
	c := brief(t)
	c.DryRun = &out
	run(t, onNesting("s2:level=1..3"), c)
	saved, _ := os.ReadDir(c.Results)
	text := out.String()
	if strings.Count(text, "s2:level=") != 6 || !strings.Contains(text, "6 cases, estimated") || len(saved) > 0 {
		t.Errorf("%s, and %v is saved", text, saved)
	}
}

func TestALargeGridIsRefused(t *testing.T) {
	x := onNesting("gompresso-byte:lookahead=4..255:level=1..3", "gompresso-bit:lookahead=4..255")
	_, err := Run(t.Context(), []Experiment{x}, brief(t), &harness.Harness{})
	if err == nil || !strings.Contains(err.Error(), "2016 cases, but the limit is 2000") {
		t.Error(err)
	}
}

// synthetic returns the records of a task, with one process for each speed of each case.
func synthetic(t task, speeds ...[]float64) (records []results.Record) {
	for i, c := range t.cases {
		r := c.record()
		var samples []results.Sample
		for j, speed := range speeds[i] {
			samples = append(samples, results.Sample{Passes: 1, Seconds: 1 / speed, Process: j + 1, Round: j + 1})
		}
		r.Status, r.Group, r.Decompress = results.OK, "g", metric.Summarize(samples, r.Dataset.Size)
		records = append(records, r)
	}
	return records
}

func firstTask(t *testing.T, x Experiment, c Config) task {
	t.Helper()
	e, err := newSetting(c, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	tasks, err := e.plan(t.Context(), []Experiment{x})
	if err != nil {
		t.Fatal(err)
	}
	return tasks[0]
}

func TestAPrecisionIsOfTheRelativeSpeedsIfThereIsABaseline(t *testing.T) {
	c := brief(t)
	c.Precision = 0.03
	for baseline, want := range map[string]int{"": 2, "lz4": 0} {
		c.Baseline = baseline
		task := firstTask(t, onNesting("lz4", "snappy"), c)
		records := synthetic(task, []float64{1, 2, 3, 1}, []float64{2, 4, 6, 2})
		compress, decompress := task.precisionGoal().Unmet(records)
		if len(compress) != 0 || len(decompress) != want {
			t.Errorf("with baseline %q, cases %v and %v need more samples", baseline, compress, decompress)
		}
	}
}

func TestOnlyTheCasesOfADoubtfulClaimGetMoreSamples(t *testing.T) {
	named := func(codec string) judge.Case {
		return judge.Selected(factor.Set{factor.Codec: {Text: codec}, factor.Depth: factor.Number(1)}, false)
	}
	x := onNesting("lz4", "snappy", "s2")
	speedUp := judge.Over(metric.DecompressSpeed, named("s2"), named("lz4"))
	x.Claims = []judge.Claim{{Rule: judge.AtLeast(2), Value: speedUp}}
	task, steady := firstTask(t, x, brief(t)), []float64{1, 1, 1}
	goal := task.claimGoal(time.Second)
	if _, got := goal.Unmet(synthetic(task, steady, steady, []float64{1.5, 2, 3})); !slices.Equal(got, []int{2, 0}) {
		t.Errorf("a doubtful claim asks for %v", got)
	}
	if _, got := goal.Unmet(synthetic(task, steady, steady, []float64{3, 3, 3})); len(got) != 2 {
		t.Errorf("sampling stops as soon as the claim is settled: %v", got)
	}
	if _, got := task.claimGoal(time.Second).Unmet(synthetic(task, steady, steady, []float64{3, 3, 3})); got != nil {
		t.Errorf("a settled claim asks for %v", got)
	}
}
