package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments"
	"github.com/gompbench/gompbench/internal/base/table"
	"github.com/gompbench/gompbench/results"
)

// everyAddedLevel returns a SPEC for each added codec, which sweeps its parameter "level" if it has one.
func everyAddedLevel() (specs []string) {
	const most = 24
	for _, a := range codecs.All() {
		if !a.Added() {
			continue
		}
		spec := a.Name
		for _, p := range a.Params {
			if p.Name == "level" && p.Max-p.Min < most {
				spec += ":level=" + p.Values()
			}
		}
		specs = append(specs, spec)
	}
	return specs
}

// targetWriter writes the cases, and then the targets.
func targetWriter(format string) func(io.Writer, []results.Record) error {
	return func(w io.Writer, records []results.Record) error {
		records = results.Filter(records, func(r *results.Record) bool { return !r.IsTotal() })
		t := table.New("dataset", "codec", "measure", "over", ">ours", ">target", "met", "95% interval")
		for _, target := range experiments.Targets(records) {
			var ours, interval string
			if target.Ours > 0 {
				ours = fmt.Sprintf("%.2f", target.Ours)
			}
			if target.High > target.Low {
				interval = fmt.Sprintf("%.2f to %.2f", target.Low, target.High)
			}
			t.Add(target.Dataset, target.Codec, target.Measure, strings.Join(target.Baselines, ", "),
				ours, fmt.Sprintf("%.2f", target.Least), isMet(target), interval)
		}
		cases, _ := results.Writer(format) // it is one of the two
		if err := cases(w, records); err != nil {
			return err
		}
		if fmt.Fprintln(w); format == "markdown" {
			return t.WriteMarkdown(w)
		}
		return t.WriteText(w)
	}
}

// isMet gives a firm answer only if the whole interval is on one side of the target.
func isMet(t experiments.Target) string {
	switch {
	case t.Ours == 0:
		return "not measured"
	case t.Low >= t.Least:
		return "yes"
	case t.High > 0 && t.High < t.Least:
		return "no"
	}
	return "unclear"
}
