// Package plots draws result records as figures, and writes the HTML report. It measures nothing.
//
// The work is done by the packages under internal/:
//   - catalog decides which figures a set of records has.
//   - declared builds the plots of an experiment's TOML file, figures the other charts, and diagram
//     the paper's explanatory drawings.
//   - chart draws axes, lines, bars and points. look chooses colours and markers, label names the
//     cases, and footer writes the notes under a figure.
//   - page writes a figure as SVG, PDF and PNG, and report writes the page that holds all the figures.
package plots

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gompbench/gompbench/internal/base/atomicfile"
	"github.com/gompbench/gompbench/plots/internal/catalog"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/plots/internal/report"
	"github.com/gompbench/gompbench/results"
)

// A Listing is source code that the report shows in place of one of the paper's figures of pseudocode.
type Listing struct{ Figure, Path, Code string }

// Draw writes, in each format, the figures of the experiments that have records, and returns
// their names.
func Draw(records []results.Record, dir string) (names []string, err error) {
	return draw(records, dir, page.Wide)
}

// DrawForPrint is [Draw] for one column of a two-column paper. The figures have no title or
// footer: those are in the caption of the file NAME.tex beside each.
func DrawForPrint(records []results.Record, dir string) (names []string, err error) {
	return draw(records, dir, page.Print)
}

func draw(records []results.Record, dir string, style page.Style) (names []string, err error) {
	entries, unreadable := catalog.Of(records)
	names, err = save(entries, dir, style)
	return names, errors.Join(unreadable, err)
}

// DrawBench draws the records of `gompbench bench`, in total and for each of the first 20 inputs,
// and returns the names of the figures.
func DrawBench(records []results.Record, dir string) (names []string, err error) {
	return drawBench(records, dir, page.Wide)
}

// DrawBenchForPrint is [DrawBench] in the style of [DrawForPrint].
func DrawBenchForPrint(records []results.Record, dir string) (names []string, err error) {
	return drawBench(records, dir, page.Print)
}

func drawBench(records []results.Record, dir string, style page.Style) (names []string, err error) {
	names, err = save(catalog.Bench(records), dir, style)
	if err != nil {
		return nil, err
	}
	return names, nil
}

func save(entries []catalog.Entry, dir string, style page.Style) (names []string, err error) {
	var group errgroup.Group
	group.SetLimit(4)
	for _, e := range entries {
		if len(e.Records) > 0 {
			names = append(names, e.Name)
			group.Go(func() error { return saveOne(e, filepath.Join(dir, e.Name), style) })
		}
	}
	return names, group.Wait()
}

func saveOne(e catalog.Entry, stem string, style page.Style) error {
	f := e.Figure()
	if err := f.Save(stem, style); err != nil {
		return err
	}
	if !style.ForPrint {
		return removeTeX(stem)
	}
	return atomicfile.Write(stem+".tex", func(w io.Writer) error {
		_, err := io.WriteString(w, e.TeX(f))
		return err
	})
}

// removeTeX deletes the .tex file of an earlier figure for print. It leaves a file that gompbench did not write.
func removeTeX(stem string) error {
	if text, _ := os.ReadFile(stem + ".tex"); strings.HasPrefix(string(text), catalog.TeXHeader) {
		return os.Remove(stem + ".tex")
	}
	return nil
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
		if err := removeTeX(filepath.Join(dir, e.Name)); err != nil {
			return err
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

// Report writes index.html into dir, and returns its path.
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

// Warnings returns a warning for each format whose font cannot show some name in the records.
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
