// Package runner measures, saves, resumes and shards experiments. It knows nothing about any
// particular figure.
//
// An experiment declares grids of cases. The runner expands them into tasks. A task is a group of
// cases whose samples are interleaved, usually all the cases on one input. It is the unit that is
// measured, saved, resumed and sharded. Everything that can be checked is checked before the first
// task is measured.
//
// The files follow the steps of a run:
//
//   - experiment.go has the types that declare an experiment.
//   - config.go and profile.go fill in the run's settings from the flags, the file and the profile.
//   - data.go finds the data of each source, and inputs.go chooses among the files of a folder.
//   - grid.go expands grids into cases, and plan.go turns all experiments into a list of tasks.
//   - check.go checks the plots and the claims of a user's file against its cases.
//   - run.go runs and saves the tasks, task.go measures one, and goal.go decides on further samples.
//   - dryrun.go lists the cases instead, and bench.go plans and runs the command bench.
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
	// Diagram is set instead of Grids for an experiment that only traces the code and times nothing.
	Diagram *Diagram
	// File is set for a user's experiment.
	File *declaration.File
}

// A Diagram makes the records of a figure that shows how Gompresso works.
type Diagram struct {
	Records int  // how many records Trace returns
	OnWiki  bool // it needs the run's Wikipedia data
	Trace   func(e *Setting) ([]results.Record, error)
}

// A role says which of the paper's inputs some data represents: one of its two datasets, or its
// generated nesting data. Flags can give a role to any file.
const (
	Wiki    = "wiki"
	Matrix  = "matrix"
	Nesting = "nesting"
)

// A Sweep is the list of values that an experiment goes through.
type Sweep struct {
	Flag, Help string
	Default    string // comma-separated values
}

// A Grid is a case for each combination of its data, its codecs and its threads. The cases on one
// input form a group: their samples are interleaved, and they are saved together.
type Grid struct {
	Label   string // appended to the input's name to name the group
	Data    []Source
	Codecs  []string // SPECs, sweeps and groups
	Threads []int    // if empty, the run's number of threads
	Measure []metric.Measure

	// Interleave makes one group of the cases on all inputs, for a grid that compares inputs.
	Interleave bool
	// PartialCompression lets the profile time a slow compressor on a part of the input.
	PartialCompression bool
}

// A Source names data: one of the run's two roles, a depth of nesting, or else the paths or the
// dataset that a user's file names.
type Source struct {
	Role  string
	Depth int
	// Name is a path, relative to Dir, or a dataset.
	Name, Dir string
	// Size limits how many bytes are taken. At 0, the profile sets the size of a role or of nesting
	// data, and a user's file is taken whole.
	Size int64
	// Join makes one input of the files of a folder.
	Join bool
}
