// Package runner turns the declared cases of experiments into tasks, and measures, saves,
// resumes and shards them. It knows no figure.
package runner

import (
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/results"
)

// An Experiment is what a run must know of a figure.
type Experiment struct {
	Name    string
	Sweep   Sweep
	Timing  Timing
	Panels  func(e *Setting, sweep []string) ([]Panel, error)
	Diagram func(e *Setting) ([]results.Record, error) // in place of panels
	Traces  int                                        // the records of a diagram, if more than one
	OnWiki  bool                                       // a diagram that needs the wiki data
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

// Timing says what an experiment times.
type Timing int

// The timings.
const (
	Decompression Timing = iota
	Compression          // and decompression
	Both                 // decompression, and compression in a few samples
	Energy               // decompression, for long enough to meter
	Nothing
)

// A Panel is cases that are compared, and so are sampled in turn on one machine.
type Panel struct {
	Name  string
	Cases []Case
	// Untimed cases are there for their ratios and counts, whatever the experiment times.
	Untimed bool
}

// A Case is a SPEC, or a sweep of them, on some data.
type Case struct {
	Role    string
	Data    *datasets.Data
	Spec    string
	Threads int // 0 for those of the run
	Count   bool
}
