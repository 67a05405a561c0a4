// Package experiments declares the cases behind each figure and the paper's claims about
// them, and runs them.
package experiments

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/results"
)

// An Experiment is the cases of one figure.
type Experiment struct {
	Name, Summary string
	Sweep         Sweep // the zero value if it sweeps nothing

	timing  timing
	panels  func(e *setting, sweep []string) ([]panel, error)
	diagram func(e *setting) ([]results.Record, error) // in place of panels
	traces  int                                        // the records of a diagram, if more than one
	onWiki  bool                                       // a diagram that needs the wiki data
	claims  []claim
}

// A Sweep is the list of values that an experiment goes through.
type Sweep struct {
	Flag, Help string
	Default    string // between commas
}

// timing says what an experiment times.
type timing int

const (
	decompression timing = iota
	compression          // and decompression
	both                 // decompression, and compression in a few samples
	energy               // decompression, for long enough to meter
	nothing
)

// A panel is cases that are compared, and so are sampled in turn on one machine.
type panel struct {
	name  string
	cases []plannedCase
	// untimed cases are there for their ratios and counts, whatever the experiment times.
	untimed bool
}

type plannedCase struct {
	role    string
	data    *datasets.Data
	spec    string
	threads int // 0 for those of the run
	count   bool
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

// The roles of the paper's two data sets.
const wiki, matrix = "wiki", "matrix"

var bothRoles = []string{wiki, matrix}

// onEach returns a panel for each of the roles, with the same SPECs in each.
func (e *setting) onEach(roles []string, count bool, specs ...string) (panels []panel) {
	for _, role := range roles {
		p := panel{name: role}
		for _, spec := range specs {
			p.cases = append(p.cases, plannedCase{role: role, data: e.data[role], spec: spec, count: count})
		}
		panels = append(panels, p)
	}
	return panels
}

// counted is onEach for cases that are not timed.
func (e *setting) counted(roles []string, specs ...string) []panel {
	if len(specs) == 0 {
		return nil
	}
	panels := e.onEach(roles, true, specs...)
	for i := range panels {
		panels[i].name, panels[i].untimed = panels[i].name+" counted", true
	}
	return panels
}

// papersSearch ends the SPEC of a case whose ratio or counts a claim rests on.
const papersSearch = ":search=exhaustive"

func oldest(specs ...string) []string { return with(specs, "ties", "oldest") }

func underBothTies(specs ...string) []string { return slices.Concat(specs, oldest(specs...)) }

// with returns each SPEC with each value of a parameter.
func with(specs []string, param string, values ...string) (all []string) {
	for _, spec := range specs {
		for _, v := range values {
			all = append(all, spec+":"+param+"="+v)
		}
	}
	return all
}

const paperByte, paperBit = "gompresso-byte:preset=paper", "gompresso-bit:preset=paper"

// onCPU returns a Gompresso SPEC for the run's CPU back end, or nothing if the run has none.
func (e *setting) onCPU(spec string) []string {
	switch e.Backend {
	case "opencl":
		return nil
	case "auto":
		return []string{spec}
	}
	return with([]string{spec}, "backend", e.Backend)
}

// onAnyCPU is onCPU for cases that belong on the CPU even in a run that is meant for a device.
func (e *setting) onAnyCPU(specs []string) []string {
	if e.Backend == "opencl" || e.Backend == "auto" {
		return specs
	}
	return with(specs, "backend", e.Backend)
}

// onDevice returns a Gompresso SPEC for the run's device under each kind of transfer, or
// nothing if the run has none.
func (e *setting) onDevice(spec string, transfers ...string) []string {
	if e.device == "" {
		return nil
	}
	return with([]string{spec + ":backend=opencl:device=" + e.device}, "transfer", transfers...)
}

// byWarp returns SPECs for a device with our own way of copying. No claim rests on those.
func byWarp(specs []string) []string { return with(specs, "copy", "warp") }

// everywhere is onCPU and onDevice.
func (e *setting) everywhere(spec string, transfers ...string) []string {
	return slices.Concat(e.onCPU(spec), e.onDevice(spec, transfers...))
}
