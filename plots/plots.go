// Package plots draws records as figures, and writes the report. It measures nothing.
//
// The work is done under internal/. Package catalog says which figures the records have. They are
// composed by declared (the plots of an experiment's file), figures (the other charts) and diagram.
// Those draw with chart, take their colours from look and their words from label and footer.
// Package page writes a figure in each format, and report the page that holds them all.
package plots

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gompbench/gompbench/plots/internal/catalog"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/plots/internal/report"
	"github.com/gompbench/gompbench/results"
)

// A Listing is source code that stands for a figure of pseudocode.
type Listing struct{ Figure, Path, Code string }

// Draw writes, in each format, the figures of the experiments that have records, and returns
// their names.
func Draw(records []results.Record, dir string) (names []string, err error) {
	entries, unreadable := catalog.Of(records)
	names, err = save(entries, dir)
	return names, errors.Join(unreadable, err)
}

// DrawBench draws the records of `gompbench bench`, or their totals if they have any, and
// returns the names of the figures.
func DrawBench(records []results.Record, dir string) (names []string, err error) {
	names, err = save(catalog.Bench(records), dir)
	if err != nil {
		return nil, err
	}
	return names, nil
}

func save(entries []catalog.Entry, dir string) (names []string, err error) {
	var group errgroup.Group
	group.SetLimit(4)
	for _, e := range entries {
		if len(e.Records) > 0 {
			names = append(names, e.Name)
			group.Go(func() error { return e.Figure().Save(filepath.Join(dir, e.Name), page.Wide) })
		}
	}
	return names, group.Wait()
}

// Remove deletes the figures of built-in experiments without records, which an earlier run may have left.
func Remove(records []results.Record, dir string) error {
	entries, err := catalog.Of(records)
	if err != nil {
		return err
	}
	for _, e := range entries {
		if len(e.Records) > 0 {
			continue
		}
		for _, format := range page.Formats {
			err := os.Remove(filepath.Join(dir, e.Name+"."+format))
			if err != nil && !errors.Is(err, os.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}

// Report writes index.html into dir, where [Draw] has put the figures, and returns its path.
// The page needs no other file.
func Report(
	records []results.Record, claims []results.Claim, listings []Listing, warnings []string, dir string,
) (string, error) {
	run := report.Run{Records: records, Claims: claims, Warnings: warnings}
	for _, l := range listings {
		run.Listings = append(run.Listings, report.Listing(l))
	}
	return report.Write(run, dir)
}

// Warnings says which formats cannot show the names in records.
func Warnings(records []results.Record) (warnings []string) {
	const warning = "the font of the %s figures lacks letters of %s, and shows ? for them; the SVG figures have them"
	names := label.Foreign(records)
	for _, format := range page.Formats {
		if name := page.Lacking(format, names); name != "" {
			warnings = append(warnings, fmt.Sprintf(warning, strings.ToUpper(format), label.Shorten(name, 60)))
		}
	}
	return warnings
}
