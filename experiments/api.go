package experiments

import (
	"context"

	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/experiments/internal/targets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/results"
)

type (
	// A Config says how to run experiments. What is left at zero comes from the profile.
	Config runner.Config
	// A Sweep is the list of values that an experiment goes through.
	Sweep runner.Sweep
	// A Bench is a user's own experiment: any codecs on any data.
	Bench runner.Bench
	// A Target is a multiple of the best of some baselines that Gompresso is meant to reach on a CPU.
	Target targets.Target
)

// Run measures the experiments with h, and saves each panel as it ends. It returns their
// records, those of a resumed run included. The files of other experiments are left alone.
// A case that fails is a record, and not an error.
func Run(ctx context.Context, list []Experiment, c Config, h *harness.Harness) ([]results.Record, error) {
	declared := make([]runner.Experiment, len(list))
	for i, x := range list {
		declared[i] = runner.Experiment{
			Name: x.Name, Sweep: runner.Sweep(x.Sweep), Timing: x.timing, Traces: x.traces, OnWiki: x.onWiki,
			Panels: func(e *runner.Setting, sweep []string) ([]runner.Panel, error) { return x.panels(&setting{e}, sweep) },
		}
		if x.diagram != nil {
			declared[i].Diagram = func(e *runner.Setting) ([]results.Record, error) { return x.diagram(&setting{e}) }
		}
	}
	return runner.Run(ctx, declared, runner.Config(c), h)
}

// Run measures every case with h. With several inputs the records end with their totals.
func (b Bench) Run(h *harness.Harness) ([]results.Record, error) { return runner.Bench(b).Run(h) }

// Claims judges the paper's claims about each experiment that has records.
func Claims(records []results.Record) (judged []results.Claim) {
	for _, x := range All() {
		own := results.Filter(records, func(r *results.Record) bool { return r.Experiment == x.Name })
		for _, c := range x.claims {
			for i := 0; i < len(c.Roles) && len(own) > 0; i++ {
				role := c.Roles[i]
				verdict := c.Judge(results.Filter(own, func(r *results.Record) bool { return r.OK() && r.Dataset.Role == role }), role)
				verdict.Experiment = x.Name
				judged = append(judged, verdict)
			}
		}
	}
	return judged
}

// TargetCodecs returns the SPECs that the targets name and that can run here.
func TargetCodecs() []string { return targets.Codecs() }

// Targets returns each target with what was reached on each input.
func Targets(records []results.Record) (reached []Target) {
	for _, t := range targets.Reached(records) {
		reached = append(reached, Target(t))
	}
	return reached
}
