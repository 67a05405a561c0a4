package experiments

import (
	"context"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/experiments/internal/targets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/results"
)

type (
	// A Config says how to run experiments. Fields that are left at zero get their values from the profile.
	Config runner.Config
	// A Sweep is the list of values that an experiment goes through.
	Sweep runner.Sweep
	// A Bench is a user's own experiment: any codecs on any data.
	Bench runner.Bench
	// A Target is a speed or a ratio that Gompresso should reach on a CPU, relative to the best of some baselines.
	Target targets.Target
)

// Run measures the experiments with h, and saves each group of interleaved cases as soon as it ends.
// It returns their records, including those that a resumed run had already saved. The files of other
// experiments are left alone. A case that fails gives a record with its status, not an error.
func Run(ctx context.Context, list []Experiment, c Config, h *harness.Harness) ([]results.Record, error) {
	declared := make([]runner.Experiment, len(list))
	for i, x := range list {
		declared[i] = runner.Experiment{
			Name: x.Name, Sweep: runner.Sweep(x.Sweep), Claims: x.claims, Diagram: x.diagram, File: x.file,
			Grids: func(e *runner.Setting, sweep []string) ([]runner.Grid, error) {
				return x.grids(setting{e}, sweep)
			},
		}
	}
	return runner.Run(ctx, declared, runner.Config(c), h)
}

// Run measures every case with h. With several inputs the records end with their totals.
func (b Bench) Run(h *harness.Harness) ([]results.Record, error) { return runner.Bench(b).Run(h) }

// Claims judges the claims about each experiment that has records: the paper's, and then those
// that users have declared.
func Claims(records []results.Record) (judged []results.Claim) {
	judgeAll := func(claims []judge.Claim, own []results.Record) {
		for _, c := range claims {
			for _, verdict := range c.Judge(own) {
				verdict.Experiment = own[0].Experiment
				judged = append(judged, verdict)
			}
		}
	}
	for _, x := range All() {
		own := results.Filter(records, func(r *results.Record) bool {
			return r.Experiment == x.Name && r.Declaration == ""
		})
		if len(own) > 0 {
			judgeAll(x.claims, own)
		}
	}
	declared := results.Filter(records, func(r *results.Record) bool { return r.Declaration != "" })
	for _, own := range results.GroupBy(declared, func(r *results.Record) string { return r.Experiment }) {
		// A damaged declaration is skipped here, because drawing the records reports it.
		if file, err := declaration.Of(own); err == nil {
			judgeAll(claimsOf(file), own)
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
