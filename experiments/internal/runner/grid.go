package runner

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

// MaxCases is the most cases that one experiment may have. At a second or so each, a grid that
// is larger is more likely a mistake than a plan.
const MaxCases = 2000

// A Case is one combination of a grid's factors.
type Case struct {
	Data    *datasets.Data
	Role    string
	Spec    codecs.Spec
	Threads int

	count        bool // also count its rounds and copy steps on the simulated warp
	decodeOnly   bool // do not time its compression
	baselineOnly bool // it was added to its group only to be the baseline
	fillLimit    int64
}

// Provenance describes data as a record does.
func Provenance(d *datasets.Data, role string) results.Dataset {
	origin := results.File
	switch {
	case d.Generated():
		origin = results.Generated
	case d.Paper:
		origin = results.Paper
	case d.Of != "":
		origin = results.Head
	}
	return results.Dataset{
		Name: d.Name, Role: role, Origin: origin, Size: d.Size, SHA256: d.SHA256, Whole: d.Whole,
		Depth: d.Depth, Credit: d.Credit, Of: d.Of, Files: len(d.Files),
	}
}

func (c Case) forHarness() harness.Case {
	input := harness.Input{Dataset: Provenance(c.Data, c.Role), Path: c.Data.Path}
	return harness.Case{
		Input: input, Files: c.Data.Files, Spec: c.Spec, Threads: c.Threads, Count: c.count, DecodeOnly: c.decodeOnly,
		FillLimit: c.fillLimit,
	}
}

// record returns the part of the case's record that holds its factors.
func (c Case) record() results.Record {
	traits := c.Spec.Traits()
	r := results.Record{
		Dataset: Provenance(c.Data, c.Role), Codec: c.Spec.String(), Adapter: c.Spec.Adapter().Name,
		Params: traits.Params, Threads: c.Threads, BaselineOnly: c.baselineOnly,
	}
	if traits.Device != "" {
		r.Device = &results.Device{Name: traits.Device, Type: traits.DeviceType}
	}
	return r
}

// meaning returns a key that is equal for SPECs that differ only in how they are written, such as
// zstd and zstd:level=3.
func meaning(s codecs.Spec) string { return fmt.Sprint(s.Adapter().Name, s.Traits().Params) }

// Distinct drops each SPEC that means the same as an earlier one.
func Distinct(specs []codecs.Spec) []codecs.Spec {
	seen := map[string]bool{}
	return slices.DeleteFunc(specs, func(s codecs.Spec) bool {
		repeated := seen[meaning(s)]
		seen[meaning(s)] = true
		return repeated
	})
}

// Expand reads SPECs, sweeps and groups, and notes the members of a group that cannot run here.
func (e *Setting) Expand(list []string) ([]codecs.Spec, error) {
	specs, missing, err := codecs.Expand(list)
	for _, reason := range missing {
		e.Note("left out: %v", reason)
	}
	for _, text := range notesOf(specs) {
		e.Note("%s", text)
	}
	return Distinct(specs), err
}

// notesOf returns each note of the SPECs once.
func notesOf(specs []codecs.Spec) (notes []string) {
	for _, s := range specs {
		notes = append(notes, s.Notes()...)
	}
	slices.Sort(notes)
	return slices.Compact(notes)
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

// An expandedGrid is a grid whose codecs and method have been checked. That needs no data, so a
// bad flag fails before a download.
type expandedGrid struct {
	Grid
	specs     []codecs.Spec
	method    method
	baseline  *codecs.Spec
	fillLimit int64
}

func (e *Setting) expandGrids(x Experiment) (expanded []expandedGrid, err error) {
	sweep := e.Sweeps[x.Sweep.Flag]
	if len(sweep) == 0 && x.Sweep.Default != "" {
		sweep = strings.Split(x.Sweep.Default, ",")
	}
	grids, err := x.Grids(e, sweep)
	if err != nil {
		return nil, err
	}
	cases := 0
	for _, g := range grids {
		if slices.Contains(g.Measure, metric.Energy) {
			if err := e.openMeter(); err != nil {
				return nil, err
			}
		}
		if len(g.Threads) == 0 {
			g.Threads = []int{e.Threads}
		}
		out := expandedGrid{Grid: g, method: e.methodOf(g, x.File), fillLimit: profiles[e.Profile].fillLimit}
		out.specs, err = e.Expand(g.Codecs)
		if err != nil {
			return nil, err
		}
		out.baseline, err = ParseBaseline(out.method.baseline)
		if err != nil {
			return nil, fmt.Errorf("--baseline: %w", err)
		}
		if len(out.specs) == 0 {
			return nil, fmt.Errorf("no case is left to measure with --%s %s; give values that can run on this back end",
				x.Sweep.Flag, strings.Join(sweep, ","))
		}
		cases += len(g.Data) * len(out.specs) * len(g.Threads)
		expanded = append(expanded, out)
	}
	return expanded, x.checkSize(cases)
}

func (x Experiment) checkSize(cases int) error {
	if cases <= MaxCases {
		return nil
	}
	err := fmt.Errorf("data, codecs and threads make a grid of %d cases, but the limit is %d; "+
		"sweep fewer values, or split the experiment", cases, MaxCases)
	return x.atLine("codecs", err)
}

// ParseBaseline reads the SPEC of one case, or returns nil for "".
func ParseBaseline(text string) (*codecs.Spec, error) {
	if text == "" {
		return nil, nil
	}
	specs, _, err := codecs.Expand([]string{text})
	if err == nil && len(specs) != 1 {
		err = fmt.Errorf("%s stands for %d cases, but the baseline must be a single case; "+
			"give one codec with one value per parameter",
			text, len(specs))
	}
	if err != nil {
		return nil, err
	}
	return &specs[0], nil
}

// casesOn returns the cases of the grid on one input, with the baseline if that is not among them.
func (g expandedGrid) casesOn(d *datasets.Data, role string) (cases []Case) {
	specs := g.specs
	if g.baseline != nil {
		specs = Distinct(append(slices.Clone(specs), *g.baseline))
	}
	for i, spec := range specs {
		for _, threads := range g.Threads {
			count := slices.Contains(g.Measure, metric.Counts) && paper.IsGompresso(spec.Adapter().Name)
			cases = append(cases, Case{
				Data: d, Role: role, Spec: spec, Threads: threads,
				count: count, baselineOnly: i == len(g.specs), fillLimit: g.fillLimit,
			})
		}
	}
	return cases
}

// tasksOf returns a task for each input of the grid, or a single task if the grid interleaves its inputs.
func (e *Setting) tasksOf(ctx context.Context, x Experiment, g expandedGrid) (tasks []task, err error) {
	var names []string
	for i, source := range g.Data {
		inputs, err := e.open(ctx, source)
		if err != nil {
			return nil, x.atDataLine(i, err)
		}
		for _, d := range inputs {
			name, role := d.Name, source.Role
			if d.Depth > 0 {
				role = Nesting
			} else if role != "" {
				name = role
			}
			if slices.Contains(names, name) {
				continue
			}
			names = append(names, name)
			tasks = append(tasks, task{
				experiment: x,
				group:      strings.TrimSpace(name + " " + g.Label),
				cases:      g.casesOn(d, role),
				method:     g.method,
				baseline:   g.baseline,
			})
		}
		if err := x.checkSize(len(tasks) * len(g.specs) * len(g.Threads)); err != nil {
			return nil, err
		}
	}
	if g.Interleave {
		for _, t := range tasks[1:] {
			tasks[0].cases = append(tasks[0].cases, t.cases...)
		}
		tasks[0].group = g.Label
		return tasks[:1], nil
	}
	return tasks, nil
}
