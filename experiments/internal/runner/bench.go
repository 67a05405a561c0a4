package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments/internal/targets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/table"
	"github.com/gompbench/gompbench/results"
)

// A Bench is a user's own experiment: any codecs on any data.
type Bench struct {
	Codecs   []string // SPECs, sweeps and groups
	Threads  []string // counts and ranges
	Inputs   []string // files, folders, datasets, and "-"
	Size     int64    // the most that is taken of each; 0 for all
	NoMemcpy bool     // leave out the row for a plain copy
	// Targets adds the codecs that the targets need, and compares Gompresso with those in Codecs too.
	Targets  bool
	Sampling harness.Sampling
	Log      io.Writer
	// Done, if set, is given the records so far after each input.
	Done func([]results.Record) error

	// These are as in [Config]. The time limit is for each input.
	Baseline  string
	Precision float64
	TimeLimit time.Duration
	DryRun    io.Writer

	// Join measures all the inputs as one, in which no block spans two files.
	Join bool
	// Outputs are the folders that the caller writes to. What it saved there is not taken for input.
	Outputs []string
}

// Run measures every case with h. With several inputs the records end with their totals.
func (b Bench) Run(h *harness.Harness) (records []results.Record, err error) {
	tasks, err := b.plan(h)
	if err != nil {
		return nil, err
	}
	if b.DryRun != nil {
		return nil, listCases(b.DryRun, tasks)
	}
	meter := follow(h, b.Log, int64(len(tasks)*len(tasks[0].cases))*stepsPerCase)
	defer meter.Clear()
	for i, t := range tasks {
		meter.Describe(table.Printable(t.group))
		if err := t.materialize(h.Dir); err != nil {
			return records, err
		}
		for _, r := range t.measure(h, nil, 0) {
			r.Plan = results.Plan{} // a bench is neither resumed nor sharded
			records = append(records, r)
		}
		release(t.cases[0].Data, h)
		if i == len(tasks)-1 && i > 0 {
			totals := harness.Totals(records)
			metric.Relate(totals)
			records = append(records, totals...)
		}
		if b.Done != nil {
			if err := b.Done(records); err != nil {
				return records, err
			}
		}
	}
	return records, nil
}

// plan checks everything that can be checked before measuring, and returns a task for each input.
func (b Bench) plan(h *harness.Harness) (tasks []task, err error) {
	m := method{sampling: b.Sampling, precision: b.Precision, timeLimit: cmp.Or(b.TimeLimit, defaultTimeLimit)}
	baseline, err := ParseBaseline(b.Baseline)
	if err != nil {
		return nil, fmt.Errorf("--baseline: %w", err)
	}
	var notes []string // printed once the run is sure to start, so that they do not bury an error
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	specs, err := b.specs(baseline, note)
	if err != nil {
		return nil, err
	}
	threads, err := ParseThreads(b.Threads)
	if err != nil {
		return nil, err
	}
	if err := m.check(); err != nil {
		return nil, err
	}
	chosen := selection{paths: b.Inputs, size: b.Size, join: b.Join, outputs: b.Outputs, workDir: h.Dir, note: note}
	inputs, err := chosen.inputs()
	if err != nil {
		return nil, err
	}
	for _, d := range inputs {
		t := task{experiment: Experiment{Name: "bench"}, group: d.Name, method: m, baseline: baseline}
		for _, n := range threads {
			for _, spec := range specs {
				decodeOnly := b.Targets && !targets.TimesCompression(spec)
				t.cases = append(t.cases, Case{Data: d, Spec: spec, Threads: n, decodeOnly: decodeOnly})
			}
		}
		tasks = append(tasks, t)
	}
	if err := cmp.Or(checkMemory(tasks), checkDisk(tasks, h)); err != nil {
		return nil, err
	}
	for _, text := range notes {
		fmt.Fprintln(b.Log, "note:", table.Printable(text))
	}
	return tasks, nil
}

func (b Bench) specs(baseline *codecs.Spec, note func(string, ...any)) ([]codecs.Spec, error) {
	specs, missing, err := codecs.Expand(b.Codecs)
	if err != nil {
		return nil, err
	}
	for _, reason := range missing {
		note("left out: %v", reason)
	}
	for _, text := range notesOf(specs) {
		note("%s", text)
	}
	given := len(specs)
	specs = Distinct(specs)
	if len(specs) < given {
		note("%d of the SPECs mean the same as an earlier one, and are measured only once", given-len(specs))
	}
	if b.Targets {
		needed, _, err := codecs.Expand(targets.Codecs())
		if err != nil {
			return nil, err
		}
		specs = append(needed, specs...)
	}
	if len(specs) == 0 {
		return nil, errors.New("there is no codec to measure; choose some with --codecs (gompbench list shows them)")
	}
	if baseline != nil {
		specs = append(specs, *baseline)
	}
	if !b.NoMemcpy && !slices.ContainsFunc(specs, func(s codecs.Spec) bool { return s.Adapter().Name == "memcpy" }) {
		plainCopy, _ := codecs.Parse("memcpy") // it is always there
		specs = append(specs, plainCopy)
	}
	return Distinct(specs), nil
}
