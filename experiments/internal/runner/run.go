package runner

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/base/progress"
	"github.com/gompbench/gompbench/internal/base/table"
	"github.com/gompbench/gompbench/results"
)

// Run measures the experiments with h, and saves each group of cases as soon as it ends.
func Run(ctx context.Context, list []Experiment, c Config, h *harness.Harness) ([]results.Record, error) {
	e, err := newSetting(c, h.Dir)
	if err != nil {
		return nil, err
	}
	tasks, err := e.plan(ctx, list)
	if err != nil {
		return nil, err
	}
	if err := checkDisk(e.shard(tasks), h); err != nil {
		return nil, err
	}
	if e.DryRun != nil {
		e.printNotes()
		return nil, listCases(e.DryRun, e.shard(tasks))
	}
	records, err := e.begin(list, tasks)
	if err != nil {
		return nil, err
	}
	e.printNotes()
	tasks = slices.DeleteFunc(e.shard(tasks), func(t task) bool { return slices.ContainsFunc(records, t.owns) })

	var total int64
	for _, t := range tasks {
		total += int64(len(t.cases)) * stepsPerCase
	}
	meter := follow(h, e.Log, total)
	defer meter.Clear()
	for i, t := range tasks {
		meter.Describe(table.Printable(strings.TrimSpace(t.experiment.Name + " " + t.group)))
		fresh, err := e.runTask(t, h)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.experiment.Name, err)
		}
		records = append(records, fresh...)
		own := results.Filter(records, func(r *results.Record) bool { return r.Experiment == t.experiment.Name })
		if err := results.Save(e.Results, own); err != nil {
			return nil, err
		}
		for _, d := range t.data() {
			if !slices.ContainsFunc(tasks[i+1:], func(later task) bool { return later.uses(d) }) {
				release(d, h)
			}
		}
	}
	return records, nil
}

func (e *Setting) printNotes() {
	for _, text := range e.notes {
		fmt.Fprintln(e.Log, "note:", table.Printable(text))
	}
}

// stepsPerCase scales the harness's progress, which is in fractions of a case, to whole numbers.
const stepsPerCase = 1000

// follow shows the harness's progress and warnings.
func follow(h *harness.Harness, log io.Writer, total int64) *progress.Meter {
	meter, warned := progress.New(log, "", total), map[string]bool{}
	h.Step = func(fraction float64) { meter.Add(int64(fraction * stepsPerCase)) }
	h.Warn = func(text string) {
		if !warned[text] {
			warned[text] = true
			meter.Printf("warning: %s", text)
		}
	}
	return meter
}

func release(d *datasets.Data, h *harness.Harness) {
	h.Forget(harness.Input{Path: d.Path})
	d.Release()
}

// owns reports whether r is the record of the task's first case, which shows that the task is done.
func (t task) owns(r results.Record) bool {
	return r.Experiment == t.experiment.Name && r.Plan.Index == t.plan.Index
}

// shard returns the tasks of this process's shard. Each task goes to the shard that has the fewest
// cases so far. That depends only on the plan, so all shards agree on it.
func (e *Setting) shard(tasks []task) (mine []task) {
	if e.Shards == 0 {
		return tasks
	}
	load := make([]int, min(e.Shards, len(tasks)))
	for _, t := range tasks {
		least := slices.Index(load, slices.Min(load))
		load[least] += max(len(t.cases), 1)
		if least == e.Shard-1 {
			mine = append(mine, t)
		}
	}
	return mine
}

// begin prepares the results folder. With Resume, it returns the saved records that are still valid.
// Otherwise it removes the records that this run replaces.
func (e *Setting) begin(list []Experiment, tasks []task) ([]results.Record, error) {
	if err := os.MkdirAll(e.Results, 0o777); err != nil {
		return nil, err
	}
	if !e.Resume {
		for _, x := range list {
			if err := results.Remove(e.Results, x.Name); err != nil {
				return nil, err
			}
		}
		return nil, nil
	}
	saved, err := results.Load(e.Results)
	if err != nil {
		return nil, err
	}
	var records []results.Record
	for _, r := range saved {
		i := slices.IndexFunc(tasks, func(t task) bool { return t.experiment.Name == r.Experiment })
		if i < 0 {
			continue
		}
		const advice = "leave out --resume to start again, or choose another --results"
		difference := cmp.Or(harness.ThisMachine().Difference(r.Machine), tasks[i].plan.Difference(r.Plan))
		if difference != "" {
			return nil, fmt.Errorf("cannot resume: %s in %s is from %s; %s",
				r.Experiment, e.Results, difference, advice)
		}
		if s, err := codecs.Parse(r.Codec); err == nil && r.Trace == nil && s.Adapter().Code() != r.Code {
			return nil, fmt.Errorf("cannot resume: %s has changed since %s in %s was measured; %s",
				describeCode(s.Adapter()), r.Experiment, e.Results, advice)
		}
		r.Declaration = tasks[i].declaration() // its plots and claims may have been edited
		records = append(records, r)
	}
	// A case may have failed because of the machine, such as a full disk, so its group is measured again.
	failed := results.Filter(records, func(r *results.Record) bool { return !r.OK() })
	records = slices.DeleteFunc(records, func(r results.Record) bool {
		return slices.ContainsFunc(failed, func(f results.Record) bool {
			return f.Experiment == r.Experiment && f.Panel == r.Panel
		})
	})
	e.Note("going on from %d saved cases", len(records))
	return records, results.Save(e.Results, records)
}

// describeCode names what [codecs.Adapter.Code] is the SHA-256 of.
func describeCode(a *codecs.Adapter) string {
	if command := a.Command(); command != nil {
		return fmt.Sprintf("the command %q, or a program that it runs,", command.Text)
	}
	return cmp.Or(a.Plugin(), "this program")
}

func (e *Setting) runTask(t task, h *harness.Harness) (records []results.Record, err error) {
	if err := t.materialize(e.Dir); err != nil {
		return nil, err
	}
	if t.experiment.Diagram == nil {
		return t.measure(h, e.meter, profiles[e.Profile].claimBudget), nil
	}
	records, err = t.experiment.Diagram.Trace(e)
	for i := range records {
		r := &records[i]
		r.Experiment, r.Plan, r.Machine, r.Time = t.experiment.Name, t.plan, harness.ThisMachine(), time.Now().UTC()
		r.Plan.Index += i
	}
	return records, err
}
