package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/experiments/internal/targets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/base/table"
	"github.com/gompbench/gompbench/results"
)

// A Bench is a user's own experiment: any codecs on any data.
type Bench struct {
	Codecs   []string // SPECs, sweeps and groups
	Threads  []string // counts and ranges
	Inputs   []string // files, folders, data sets, and "-"
	Size     int64    // the most that is taken of each; 0 for all
	NoMemcpy bool     // leave out the row for a plain copy
	// Targets adds the codecs that the targets need, and makes those of Codecs peers.
	Targets  bool
	Sampling harness.Sampling
	Log      io.Writer
	// Done, if set, is given the records so far after each input.
	Done func([]results.Record) error
}

// ParseThreads reads counts and ranges such as 1..4.
func ParseThreads(list []string) (counts []int, err error) {
	values, err := threadCounts.Sweep(strings.Join(list, "/"))
	for _, v := range values {
		n, _ := strconv.Atoi(v) // Sweep has checked it
		if !slices.Contains(counts, n) {
			counts = append(counts, n)
		}
	}
	return counts, err
}

// Run measures every case with h. With several inputs the records end with their totals.
func (b Bench) Run(h *harness.Harness) (records []results.Record, err error) {
	inputs, panels, err := b.plan(h.Dir)
	if err != nil {
		return nil, err
	}
	meter := follow(h, b.Log, int64(len(inputs)*len(panels[0]))*stepsPerCase)
	defer meter.Clear()
	for i, d := range inputs {
		meter.Describe(table.Printable(d.Name))
		if err := materialize(slices.Repeat([]*datasets.Data{d}, len(panels[i])), panels[i], h.Dir); err != nil {
			return records, err
		}
		for _, r := range h.Measure(panels[i], b.Sampling, nil) {
			r.Experiment, r.Panel = "bench", d.Name
			records = append(records, r)
		}
		release(d, h)
		if i == len(inputs)-1 && i > 0 {
			records = append(records, harness.Totals(records)...)
		}
		if b.Done != nil {
			if err := b.Done(records); err != nil {
				return records, err
			}
		}
	}
	return records, nil
}

// plan checks everything that can be checked before measuring, and returns the cases of each input.
func (b Bench) plan(dir string) (inputs []*datasets.Data, panels [][]harness.Case, err error) {
	if b.Targets {
		b.Codecs = slices.Concat(targets.Codecs(), b.Codecs)
	}
	specs, missing, err := codecs.Expand(b.Codecs)
	if err != nil {
		return nil, nil, err
	}
	if len(specs) == 0 {
		return nil, nil, errors.New("no codec is given; see gompbench list")
	}
	if !b.NoMemcpy && !slices.ContainsFunc(specs, func(s codecs.Spec) bool { return s.Adapter().Name == "memcpy" }) {
		yardstick, _ := codecs.Parse("memcpy") // it is always there
		specs = append(specs, yardstick)
	}
	threads, err := ParseThreads(b.Threads)
	if err = cmp.Or(err, checkSampling(b.Sampling.Samples, b.Sampling.SampleTime)); err != nil {
		return nil, nil, err
	}
	inputs, skipped, err := datasets.Collect(b.Inputs, b.Size, dir)
	if err != nil {
		return nil, nil, err
	}
	for _, d := range inputs {
		var cases []harness.Case
		for _, n := range threads {
			for _, spec := range specs {
				c := harness.Case{Input: harness.Input{Dataset: Provenance(d, "")}, Spec: spec, Threads: n}
				c.DecodeOnly = b.Targets && !targets.TimesCompression(spec.String())
				if err := harness.CheckMemory(c); err != nil {
					return nil, nil, fmt.Errorf("%w; take a prefix with --size", err)
				}
				cases = append(cases, c)
			}
		}
		panels = append(panels, cases)
	}
	for _, reason := range slices.Concat(missing, skipped) {
		fmt.Fprintln(b.Log, "note: left out:", table.Printable(reason.Error()))
	}
	return inputs, panels, nil
}
