package runner

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/results"
)

// plan checks everything that can be checked before measuring, and returns the tasks.
func (e *Setting) plan(ctx context.Context, list []Experiment) (tasks []task, err error) {
	grids := make([][]expandedGrid, len(list))
	for i, x := range list {
		if x.Diagram != nil {
			continue
		}
		grids[i], err = e.expandGrids(x)
		if err != nil {
			return nil, x.wrap(err)
		}
	}
	// Open the files of --wiki and --matrix first, so that a mistake in one is reported before any download.
	for _, role := range [][2]string{{Wiki, e.Wiki}, {Matrix, e.Matrix}} {
		if role[1] == "" {
			continue
		}
		if _, err := e.open(ctx, Source{Role: role[0]}); err != nil {
			return nil, err
		}
	}
	for i, x := range list {
		own, err := e.planExperiment(ctx, x, grids[i])
		if err != nil {
			return nil, err
		}
		e.identify(own, len(list))
		tasks = append(tasks, own...)
	}
	// Finishing with one input before the next keeps few of their files on the disk.
	slices.SortStableFunc(tasks, func(a, b task) int { return e.stage(a) - e.stage(b) })
	return tasks, nil
}

func (e *Setting) planExperiment(ctx context.Context, x Experiment, grids []expandedGrid) (tasks []task, err error) {
	if x.Diagram != nil {
		t := task{experiment: x}
		if x.Diagram.OnWiki {
			t.traced, err = e.open(ctx, Source{Role: Wiki})
		}
		return []task{t}, err
	}
	for _, g := range grids {
		more, err := e.tasksOf(ctx, x, g)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, more...)
	}
	if x.File != nil {
		if err := x.checkFile(tasks); err != nil {
			return nil, err
		}
		tasks = x.joinComparedTasks(tasks)
	}
	return tasks, checkMemory(tasks)
}

func checkMemory(tasks []task) error {
	for _, t := range tasks {
		for _, c := range t.cases {
			if err := harness.CheckMemory(c.forHarness()); err != nil {
				return fmt.Errorf("%w; take a prefix with --size", err)
			}
		}
	}
	return nil
}

// checkDisk checks that there is room for the compressed streams. It adds up the tasks that share an
// input, because the streams of an input are kept until its last task has finished.
func checkDisk(tasks []task, h *harness.Harness) error {
	byInput := map[*datasets.Data][]harness.Case{}
	for _, t := range tasks {
		for _, c := range t.cases {
			first := t.cases[0].Data
			byInput[first] = append(byInput[first], c.forHarness())
		}
	}
	for _, cases := range byInput {
		if err := h.CheckDisk(cases); err != nil {
			return fmt.Errorf("%w, or take a prefix with --size", err)
		}
	}
	return nil
}

// stage is 0 for a task on the wiki data, 1 for one on the matrix, and -1 for any other.
func (e *Setting) stage(t task) int {
	return slices.IndexFunc([]string{Wiki, Matrix}, func(role string) bool {
		return slices.ContainsFunc(e.data[Source{Role: role}], t.uses)
	})
}

// identify gives the tasks of one experiment their [results.Plan]. It holds digests of all inputs and
// settings, so that records from runs that differ in those cannot be resumed or merged together.
func (e *Setting) identify(tasks []task, experiments int) {
	plan := results.Plan{Profile: e.Profile, Experiments: experiments, Backend: e.Backend, Device: e.DeviceIndex}
	var inputs, settings []any
	starts := make([]int, len(tasks))
	for i, t := range tasks {
		starts[i] = plan.Cases
		for _, d := range t.data() {
			inputs = append(inputs, d.Name, d.Size, checksumOf(d))
		}
		for _, c := range t.cases {
			settings = append(settings, c.Spec, c.Spec.Adapter().Version, c.Spec.Traits(), c.Threads, c.count)
		}
		settings = append(settings, t.method)
		if t.method.metered && e.meter != nil {
			settings = append(settings, e.meter.Covers(true))
		}
		plan.Cases += len(t.cases)
		if t.experiment.Diagram != nil {
			plan.Cases += t.experiment.Diagram.Records
		}
	}
	plan.Inputs, plan.Settings = digest(inputs...), digest(settings...)
	for i := range tasks {
		tasks[i].plan = plan
		tasks[i].plan.Index = starts[i]
	}
}

// checksumOf returns "" for generated data, whose checksum is not known until it has been generated.
func checksumOf(d *datasets.Data) string {
	if d.Generated() {
		return ""
	}
	return d.SHA256
}

func digest(parts ...any) string {
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Appendln(nil, parts...)))
}
