// Package experiments declares the cases behind each figure, and the paper's claims about them.
//
// An experiment is grids of cases and claims about them. The paper's figures declare theirs in Go,
// with one file per figure. A plain grid is a TOML file, built in or a user's, and file.go turns
// it into the same model. What runs and judges experiments is under internal.
package experiments

import (
	"fmt"
	"strings"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/internal/base/suggest"
)

// An Experiment is the cases of one figure.
type Experiment struct {
	Name, Summary string
	Sweep         Sweep // the zero value if it sweeps nothing

	grids   func(e setting, sweep []string) ([]runner.Grid, error)
	diagram *runner.Diagram // in place of grids
	claims  []judge.Claim
	file    *declaration.File // of a user's experiment
}

// All returns the experiments: the diagrams, the measured figures, and the further sweeps.
func All() []Experiment {
	return []Experiment{
		fig01, fig03, fig04, fig06, fig08, fig09a, fig09b, fig09c, fig10, fig11, fig12, fig13, fig14,
		nestingSweep, stalenessSweep, subBlockSweep, codewordSweep, windowSweep, baselineBlockSweep, threadSweep, ablation,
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
