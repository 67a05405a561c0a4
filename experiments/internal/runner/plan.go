package runner

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/results"
)

// A task is a panel, or a diagram, that is ready to run: the unit of saving, resuming and sharding.
type task struct {
	experiment Experiment
	panel      string
	timing     Timing
	cases      []harness.Case // their inputs are set when the data has its file
	data       []*datasets.Data
	plan       results.Plan // with the index of its first case
}

// Provenance describes data as a record does.
func Provenance(d *datasets.Data, role string) results.Dataset {
	origin := results.File
	if d.Generated() {
		origin = results.Generated
	} else if d.Paper {
		origin = results.Paper
	} else if d.Of != "" {
		origin = results.Head
	}
	return results.Dataset{Name: d.Name, Role: role, Origin: origin, Size: d.Size, SHA256: d.SHA256, Whole: d.Whole, Depth: d.Depth, Credit: d.Credit, Of: d.Of}
}

func digest(parts ...any) string {
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Appendln(nil, parts...)))
}

// plan checks everything that can be checked before measuring, and returns the tasks.
func (e *Setting) plan(ctx context.Context, list []Experiment) (tasks []task, err error) {
	if slices.ContainsFunc(list, func(x Experiment) bool { return x.Timing == Energy }) {
		if err := e.openMeter(); err != nil {
			return nil, err
		}
	}
	// Declare the cases once without data, so that a bad flag fails before a download.
	e.Data[Wiki], e.Data[Matrix] = datasets.StandIn(Wiki, 1), datasets.StandIn(Matrix, 1)
	needed := map[*datasets.Data]bool{}
	for _, x := range list {
		dry, err := e.tasksOf(x)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", x.Name, err)
		}
		for _, t := range dry {
			for _, d := range t.data {
				needed[d] = true
			}
		}
	}
	roles := []struct{ name, given string }{{Wiki, e.Wiki}, {Matrix, e.Matrix}}
	if e.Wiki == "" { // a file that is given may be wrong, and is the quicker to check
		slices.Reverse(roles)
	}
	for _, role := range roles {
		if !needed[e.Data[role.name]] && role.given == "" {
			continue
		}
		d, err := e.findData(ctx, role.name, role.given)
		if err == nil && !d.Generated() {
			err = d.Materialize(e.Dir)
		}
		if e.Data[role.name] = d; err != nil {
			return nil, err
		}
	}

	for _, x := range list {
		more, _ := e.tasksOf(x) // it has succeeded above
		for i := range more {
			more[i].plan.Experiments = len(list)
			for _, c := range more[i].cases {
				if err := harness.CheckMemory(c); err != nil {
					return nil, fmt.Errorf("%w; take less of it with --size", err)
				}
			}
		}
		tasks = append(tasks, more...)
	}
	// Finishing with one input before the next keeps few of their files on the disk.
	slices.SortStableFunc(tasks, func(a, b task) int { return e.stage(a) - e.stage(b) })
	return tasks, nil
}

// stage is 0 for a task on the wiki data, 1 for one on the matrix, and -1 for any other.
func (e *Setting) stage(t task) int {
	return slices.IndexFunc([]string{Wiki, Matrix}, func(role string) bool { return slices.Contains(t.data, e.Data[role]) })
}

func (e *Setting) tasksOf(x Experiment) (tasks []task, err error) {
	plan := results.Plan{Profile: e.Profile}
	var inputs, settings []any
	if x.Diagram != nil {
		t := task{experiment: x, timing: Nothing}
		if x.OnWiki {
			t.data = []*datasets.Data{e.Data[Wiki]}
		}
		tasks, plan.Cases = []task{t}, max(x.Traces, 1)
	} else if tasks, err = e.panelsOf(x); err != nil {
		return nil, err
	}

	for i := range tasks {
		tasks[i].plan.Index = len(settings)
		for _, d := range tasks[i].data {
			if inputs = append(inputs, d.Name, d.Size); !d.Generated() {
				inputs = append(inputs, d.SHA256)
			}
		}
		for _, c := range tasks[i].cases {
			settings = append(settings, fmt.Sprint(c.Spec, c.Spec.Adapter().Version, c.Spec.Traits(), c.Threads))
			plan.Cases++
		}
	}
	covers := ""
	if x.Timing == Energy && e.meter != nil {
		covers = e.meter.Covers(true)
	}
	plan.Inputs, plan.Settings = digest(inputs...), digest(settings, e.sampling(x.Timing), covers)
	for i := range tasks {
		plan.Index = tasks[i].plan.Index
		tasks[i].plan = plan
	}
	return tasks, nil
}

func (e *Setting) panelsOf(x Experiment) (tasks []task, err error) {
	sweep := e.Sweeps[x.Sweep.Flag]
	if len(sweep) == 0 && x.Sweep.Default != "" {
		sweep = strings.Split(x.Sweep.Default, ",")
	}
	panels, err := x.Panels(e, sweep)
	if err != nil {
		return nil, err
	}
	for _, p := range panels {
		t := task{experiment: x, panel: p.Name, timing: x.Timing}
		if p.Untimed {
			t.timing = Nothing
		}
		for _, planned := range p.Cases {
			specs, _, err := codecs.Expand([]string{planned.Spec})
			if err != nil {
				return nil, err
			}
			for _, spec := range specs {
				c := harness.Case{Input: harness.Input{Dataset: Provenance(planned.Data, planned.Role)}, Spec: spec, Threads: planned.Threads, Count: planned.Count && strings.HasPrefix(spec.Adapter().Name, "gompresso-")}
				if c.Threads == 0 {
					c.Threads = e.Threads
				}
				t.cases, t.data = append(t.cases, c), append(t.data, planned.Data)
			}
		}
		if len(t.cases) == 0 {
			return nil, fmt.Errorf("no case is left to measure with --%s %s", x.Sweep.Flag, strings.Join(sweep, ","))
		}
		tasks = append(tasks, t)
	}
	return tasks, nil
}

// Available returns those of the SPECs that can run here, and notes the others.
func (e *Setting) Available(specs ...string) (present []string) {
	for _, spec := range specs {
		if _, err := codecs.Parse(spec); err != nil {
			e.Note("left out: %v", err)
		} else {
			present = append(present, spec)
		}
	}
	return present
}
