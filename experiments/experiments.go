// Package experiments declares the cases behind each figure, and the paper's claims about them.
//
// A case is one codec with fixed parameters, on one input, with one number of threads. An experiment
// consists of grids of cases and of claims about them. A claim computes a value from some cases and
// gives the range in which that value should lie. [Run] measures experiments, and [Claims] turns the
// records into verdicts.
//
// The files divide the work as follows:
//
//   - experiments.go lists the experiments. api.go and frontier.go export the internal packages.
//   - fig09a.go to fig14.go declare the paper's measured figures, and diagrams.go its diagrams.
//   - sweeps.go and ablation.go declare the experiments that the paper does not plot.
//   - specs.go and allcodecs.go build lists of SPECs, and cases.go has what several claims share.
//   - file.go turns a TOML file, built in or a user's, into an [Experiment].
//
// Package internal/runner measures experiments, internal/judge gives the verdicts, and
// internal/targets checks Gompresso's own speed targets.
package experiments

import (
	"fmt"
	"strings"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/internal/base/suggest"
)

// An Experiment declares the cases of one figure, and the claims about them.
type Experiment struct {
	Name, Summary string
	Sweep         Sweep // the zero value if it sweeps nothing

	grids   func(e setting, sweep []string) ([]runner.Grid, error)
	diagram *runner.Diagram // set instead of grids for a diagram
	claims  []judge.Claim
	file    *declaration.File // set only for a user's experiment
}

// All returns the experiments: the diagrams, the measured figures, and the further sweeps.
func All() []Experiment {
	return []Experiment{
		fig01, fig03, fig04, fig06, fig08, fig09a, fig09b, fig09c, fig10, fig11, fig12, fig13, fig14,
		nestingSweep, stalenessSweep, subBlockSweep, codewordSweep, windowSweep,
		baselineBlockSweep, threadSweep, ablation,
	}
}

// Lookup returns an experiment by name.
func Lookup(name string) (Experiment, error) {
	var names []string
	for _, e := range All() {
		if e.Name == name || strings.Replace(e.Name, "fig0", "fig", 1) == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Experiment{}, fmt.Errorf("unknown experiment %q; choose from %s, or give a FILE.toml; the nearest is %q",
		name, strings.Join(names, ", "), suggest.Nearest(name, names))
}
