// Package experiments declares the cases behind each figure, and the paper's claims about them.
// What runs and judges them is under internal.
package experiments

import (
	"fmt"
	"strings"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

// An Experiment is the cases of one figure.
type Experiment struct {
	Name, Summary string
	Sweep         Sweep // the zero value if it sweeps nothing

	timing  runner.Timing
	panels  func(e *setting, sweep []string) ([]runner.Panel, error)
	diagram func(e *setting) ([]results.Record, error) // in place of panels
	traces  int                                        // the records of a diagram, if more than one
	onWiki  bool                                       // a diagram that needs the wiki data
	claims  []judge.Claim
}

// All returns the experiments: the diagrams, the measured figures, and the further sweeps.
func All() []Experiment {
	return []Experiment{
		fig01, fig03, fig04, fig06, fig08, fig09a, fig09b, fig09c, fig10, fig11, fig12, fig13, fig14,
		stalenessSweep, subBlockSweep, codewordSweep, windowSweep, baselineBlockSweep, threadSweep, ablation,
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
	return Experiment{}, fmt.Errorf("unknown experiment %q; choose from %s", name, strings.Join(names, ", "))
}
