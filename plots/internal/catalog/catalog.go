// Package catalog says which figures a set of records has, and composes each with its footer.
//
// builtin.go lists the figures that come with gompbench, and catalog.go adds those that users declare.
// bench.go lists the figures of gompbench bench, and tex.go writes the LaTeX that includes a figure.
package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/plots/internal/declared"
	"github.com/gompbench/gompbench/plots/internal/footer"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

// An Entry is one figure of the report.
type Entry struct {
	Name           string // the file name, without an extension
	Experiment     string
	Label, Caption string
	// Records holds all the records of the experiment. An entry without records has no drawing,
	// but the report may show a code listing for it.
	Records []results.Record
	// IsUsers is true if the figure was declared in a user's TOML file.
	IsUsers bool

	compose     composer          // nil for pseudocode
	plot        *declaration.Plot // set if a TOML file declared the figure
	selects     selector          // nil for all the records
	isOptional  bool              // it is left out if it selects nothing
	notes       []string          // for the end of its footer
	standsAlone bool              // it is a fixed drawing that uses no records
}

// Of returns the built-in entries, followed by those of the users' experiments among the records.
// A user's experiment takes the place of a built-in one of the same name. If a declaration cannot
// be read, Of returns the error along with the entries of the other experiments.
func Of(records []results.Record) ([]Entry, error) {
	var users []Entry
	var errs []error
	builtIn := BuiltIn()
	for _, own := range results.GroupBy(records, func(r *results.Record) string { return r.Experiment }) {
		experiment := own[0].Experiment
		if own[0].Declaration == "" {
			for i, e := range builtIn {
				if e.Experiment == experiment && e.compose != nil && (!e.isOptional || len(e.succeeded(own)) > 0) {
					builtIn[i].Records = own
				}
			}
			continue
		}
		entries, err := ofUser(own)
		users, errs = append(users, entries...), append(errs, err)
	}
	builtIn = slices.DeleteFunc(builtIn, func(e Entry) bool { return e.Records == nil && isNamed(users, e.Name) })
	// Names can collide: plot "b" of experiment "a" and the only plot of experiment "a-b" are both
	// named "a-b". The later one gets a number.
	var all []Entry
	for _, e := range slices.Concat(builtIn, users) {
		for n, name := 2, e.Name; isNamed(all, e.Name); n++ {
			e.Name = fmt.Sprintf("%s-%d", name, n)
		}
		all = append(all, e)
	}
	return all, errors.Join(errs...)
}

// isNamed ignores case, as some file systems do.
func isNamed(entries []Entry, name string) bool {
	return slices.ContainsFunc(entries, func(e Entry) bool { return strings.EqualFold(e.Name, name) })
}

func ofUser(records []results.Record) (entries []Entry, err error) {
	file, err := declaration.Of(records)
	if err != nil {
		return nil, err
	}
	// The name comes from a stored record, and becomes that of a file.
	if !filepath.IsLocal(file.Name) || filepath.Base(file.Name) != file.Name {
		return nil, fmt.Errorf("the experiment %q cannot be drawn: its name is not a valid file name", file.Name)
	}
	plots := file.Plots
	if len(plots) == 0 {
		plots = []declaration.Plot{declared.Default(withoutBaselines(records))}
	}
	for _, p := range plots {
		e := ofPlot(file, p)
		e.Records, e.IsUsers = records, true
		entries = append(entries, e)
	}
	return entries, nil
}

func ofPlot(file *declaration.File, p declaration.Plot) Entry {
	return Entry{
		Name: file.Figure(p), Experiment: file.Name, Label: file.Figure(p), Caption: cmp.Or(p.Caption, file.Summary),
		plot: &p, compose: func(records []results.Record) page.Figure { return declared.Figure(p, records) },
	}
}

func withoutBaselines(records []results.Record) []results.Record {
	return results.Filter(records, func(r *results.Record) bool { return !r.BaselineOnly })
}

// ShowsRecords reports whether the entry has records, and is drawn from them.
func (e Entry) ShowsRecords() bool { return len(e.Records) > 0 && !e.standsAlone }

// succeeded returns the records that the figure draws.
func (e Entry) succeeded(records []results.Record) []results.Record {
	records = results.Filter(withoutBaselines(records), (*results.Record).OK)
	if e.selects != nil {
		return e.selects(records)
	}
	return records
}

// relevant returns the records that the figure is about, including those of failed cases.
func (e Entry) relevant() []results.Record {
	records := withoutBaselines(e.Records)
	if e.plot != nil {
		records = declared.Selected(*e.plot, records)
	}
	return label.WithDataApart(records)
}

// Figure composes the entry's figure. The entry must have records.
func (e Entry) Figure() page.Figure {
	if e.standsAlone {
		return e.compose(e.Records)
	}
	records := e.relevant()
	drawn, failed := e.succeeded(records), results.Filter(records, func(r *results.Record) bool { return !r.OK() })
	var f page.Figure
	switch {
	case len(drawn) > 0:
		f = e.compose(drawn)
	case len(failed) > 0:
		f = page.Blank(e.Name + ": no case succeeded")
	default:
		f = page.Blank(e.Name + ": the run has none of its cases")
	}
	if shown := slices.Concat(drawn, failed); len(shown) > 0 {
		f.Notes = append(f.Notes, footer.Notes(shown)...)
	}
	f.Gaps = slices.Concat(
		f.Gaps, footer.NotInterleaved(drawn), footer.Failed(failed), footer.Incomplete(e.Records), e.notes)
	f.Names = append(f.Names, label.Foreign(records)...)
	return f
}
