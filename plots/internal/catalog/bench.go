package catalog

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/plots/internal/figures"
	"github.com/gompbench/gompbench/plots/internal/footer"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/results"
)

// mostInputs is how many of a bench's inputs get figures of their own.
const mostInputs = 20

// Bench returns the figures for the records of gompbench bench. The first two show the total, or
// the only input. With several inputs, two figures per input follow.
func Bench(records []results.Record) []Entry {
	totals := results.Filter(records, (*results.Record).IsTotal)
	measured := label.WithDataApart(results.Filter(records, func(r *results.Record) bool { return !r.IsTotal() }))
	inputs := results.GroupBy(measured, label.Input)
	if len(inputs) < 2 && len(totals) == 0 {
		return benchFigures("", measured, nil)
	}
	var notes []string
	if len(inputs) > mostInputs {
		const note = "Only the first %d of the %d inputs have figures of their own."
		notes = []string{fmt.Sprintf(note, mostInputs, len(inputs))}
		inputs = inputs[:mostInputs]
	}
	all := benchFigures("", totals, slices.Concat(footer.NotInterleaved(measured), notes))
	if len(totals) == 0 {
		// Without a total, the first figure shows all inputs side by side. The load time shows only the first.
		all = benchFigures("", inputs[0], notes)
		all[0].Records = slices.Concat(inputs...)
	}
	for i, own := range inputs {
		all = append(all, benchFigures(fileSuffix(i+1, own[0].Dataset.Name), own, nil)...)
	}
	return all
}

func benchFigures(suffix string, records []results.Record, notes []string) []Entry {
	return []Entry{
		{
			Name: "speed-ratio" + suffix, Records: records, compose: figures.BenchTradeOff, notes: notes,
			selects: figures.Timed, Caption: "Up and to the right is better.",
		},
		{
			Name: "load-time" + suffix, Records: records, compose: figures.LoadTime, notes: notes,
			selects: figures.Timed, Caption: "The data is read, and then decompressed. Lower is better.",
		},
	}
}

var unsafeLetters = regexp.MustCompile(`[^a-z0-9]+`)

// fileSuffix turns an input's name into characters that every file system and LaTeX accept. The
// number keeps the suffixes of different inputs distinct.
func fileSuffix(number int, name string) string {
	safe := strings.Trim(unsafeLetters.ReplaceAllString(strings.ToLower(name), "-"), "-")
	return strings.TrimSuffix(fmt.Sprintf("-%02d-%s", number, safe), "-")
}
