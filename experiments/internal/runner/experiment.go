// Package runner measures, saves, resumes and shards experiments. It knows no figure.
//
// An experiment is grids of cases (experiment.go). config.go fills in a run's settings from its
// profile, data.go finds the inputs, and grid.go turns grids into cases. plan.go makes tasks of
// those, check.go holds a user's file against them, and run.go measures them, with goal.go saying
// when there are enough samples. bench.go does the same for the command bench.
package runner

import (
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// An Experiment is what to measure and what to claim.
type Experiment struct {
	Name  string
	Sweep Sweep
	// Grids declares the cases, given the values of the sweep.
	Grids  func(e *Setting, sweep []string) ([]Grid, error)
	Claims []judge.Claim
	// Diagram takes the place of Grids in an experiment that traces and measures nothing.
	Diagram *Diagram
	// File is set for a user's experiment.
	File *declaration.File
}

// A Diagram makes the records of a figure that shows how Gompresso works.
type Diagram struct {
	Records int
	OnWiki  bool // it needs the run's Wikipedia data
	Trace   func(e *Setting) ([]results.Record, error)
}

// The roles of data: the paper's two sets, and its generated series.
const (
	Wiki    = "wiki"
	Matrix  = "matrix"
	Nesting = "nesting"
)

// A Sweep is the list of values that an experiment goes through.
type Sweep struct {
	Flag, Help string
	Default    string // between commas
}

// A Grid is a case for each combination of its data, its codecs and its threads. The cases of one
// input are a panel: they are sampled in turn, and saved together.
type Grid struct {
	Label   string // follows the input's name in that of a panel
	Data    []Source
	Codecs  []string // SPECs, sweeps and groups
	Threads []int    // empty for the run's
	Measure []metric.Measure

	// OnePanel samples the cases of all inputs in turn, for a grid that compares inputs.
	OnePanel bool
	// PartialCompression lets the profile time a slow compressor on a part of the input.
	PartialCompression bool
}

// A Source names data: one of the run's two roles, a depth of nesting, or else the paths or the
// data set that a user's file names.
type Source struct {
	Role  string
	Depth int
	// Name is a path, relative to Dir, or a data set.
	Name, Dir string
	// Size is the most that is taken of it. 0 leaves that to the profile, or takes all of a file.
	Size int64
	// Join makes one input of the files of a folder.
	Join bool
}
