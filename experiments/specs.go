package experiments

import (
	"slices"

	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/spectext"
)

// A setting describes the run, such as its back end and device. An experiment chooses its SPECs by it.
type setting struct{ *runner.Setting }

const wiki, matrix, nesting = runner.Wiki, runner.Matrix, runner.Nesting

var bothRoles = []string{wiki, matrix}

// onEach returns a grid of the SPECs on the data of each role.
func onEach(roles []string, specs []string, measure ...metric.Measure) runner.Grid {
	g := runner.Grid{Codecs: specs, Measure: measure}
	for _, role := range roles {
		g.Data = append(g.Data, runner.Source{Role: role})
	}
	return g
}

// counted returns a grid of cases that are not timed. They give only ratios and counts.
func counted(specs []string) runner.Grid {
	g := onEach(bothRoles, specs, metric.Counts)
	g.Label = "counted"
	return g
}

// papersSearch selects the paper's match search. Every claim about a ratio or a count of Gompresso uses it.
const papersSearch = ":search=exhaustive"

func oldest(specs ...string) []string { return with(specs, "ties", "oldest") }

func underBothTies(specs ...string) []string { return slices.Concat(specs, oldest(specs...)) }

// with returns each SPEC with each value of a parameter.
func with(specs []string, param string, values ...string) (all []string) {
	for _, spec := range specs {
		for _, v := range values {
			all = append(all, spectext.Split(spec).With(param, v).String())
		}
	}
	return all
}

const fastByte, fastBit = paper.Byte, paper.Bit

const paperByte, paperBit = fastByte + ":preset=paper", fastBit + ":preset=paper"

// onCPU returns a Gompresso SPEC for the run's CPU back end, or nothing if the run has none.
func (e setting) onCPU(spec string) []string {
	switch e.Backend {
	case "opencl":
		return nil
	case "auto":
		return []string{spec}
	}
	return with([]string{spec}, "backend", e.Backend)
}

// alwaysOnCPU is like onCPU, but keeps the SPECs on the CPU even under --backend opencl.
func (e setting) alwaysOnCPU(specs []string) []string {
	if e.Backend == "opencl" || e.Backend == "auto" {
		return specs
	}
	return with(specs, "backend", e.Backend)
}

// onDevice returns a Gompresso SPEC for the run's device under each kind of transfer, or
// nothing if the run has none.
func (e setting) onDevice(spec string, transfers ...string) []string {
	if e.DeviceIndex == "" {
		return nil
	}
	return with([]string{spec + ":backend=opencl:device=" + e.DeviceIndex}, "transfer", transfers...)
}

// byWarp sets copy=warp, with which the whole warp copies each match. That is not the paper's method,
// so no claim uses these cases.
func byWarp(specs []string) []string { return with(specs, "copy", "warp") }

// everywhere returns the SPECs of both onCPU and onDevice.
func (e setting) everywhere(spec string, transfers ...string) []string {
	return slices.Concat(e.onCPU(spec), e.onDevice(spec, transfers...))
}
