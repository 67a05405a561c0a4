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

// mostInputs is the number of a bench's inputs that get figures of their own.
const mostInputs = 20

// Bench returns the figures of the records of a bench: those of its total or its only input, and
// then those of each input.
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
	all := benchFigures("", totals, slices.Concat(footer.Apart(measured), notes))
	if len(totals) == 0 {
		// Without a total the inputs stand side by side. A load time is that of one input.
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

// fileSuffix names an input in letters that every file system and LaTeX take. The number keeps it distinct.
func fileSuffix(number int, name string) string {
	safe := strings.Trim(unsafeLetters.ReplaceAllString(strings.ToLower(name), "-"), "-")
	return strings.TrimSuffix(fmt.Sprintf("-%02d-%s", number, safe), "-")
}
