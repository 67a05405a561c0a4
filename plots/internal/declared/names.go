package declared

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize/english"

	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/results"
)

var factorNames = map[factor.Name]string{
	factor.Depth: "Depth of nesting", "block": "Block size", "cwl": "Longest codeword (bits)",
	"subblock": "Sequences in a sub-block", "lookahead": "Look-ahead (bytes)", backend: "Back end",
}

// factorName names a factor at the start of a line.
func factorName(name factor.Name) string {
	first, size := utf8.DecodeRuneInString(string(name))
	return cmp.Or(factorNames[name], string(unicode.ToUpper(first))+string(name[size:]))
}

// value formats a case's value of a factor, for a place where the factor's name is already shown.
func (l *layout) value(c *plotCase, name factor.Name) string {
	v := c.factors[name]
	switch {
	case name == factor.Data:
		return label.Data(c.Record)
	case name == factor.Codec:
		return l.codecName(c)
	case name == strategy && paper.IsGompresso(c.Adapter):
		return label.Strategy(v.Text)
	case name == backend && c.Device != nil && l.arranges(backend):
		return label.DeviceUnder(c.Record, "")
	}
	if text := name.Format(v); v.Path == "" && len(text) <= label.LongestName {
		return label.Shorten(text, label.LongestName)
	}
	var values []factor.Value
	for _, other := range valuesOf(l.cases, name) {
		values = append(values, other.factors[name])
	}
	inFull := func(v factor.Value) string {
		if v.Path != "" {
			return v.FileName(values)
		}
		return name.Format(v)
	}
	var all []string
	for _, other := range values {
		all = append(all, inFull(other))
	}
	return label.ShortenApart(all)[inFull(v)]
}

// setting formats a case's value of a factor for use on its own, such as "level=3" or "2 threads".
func (l *layout) setting(c *plotCase, name factor.Name) string {
	switch {
	case name == factor.Data, name == factor.Codec, name == strategy && paper.IsGompresso(c.Adapter):
		return l.value(c, name)
	case name == factor.Threads && c.Threads == 1:
		return "1 thread"
	case name == factor.Threads:
		return fmt.Sprint(c.Threads, " threads")
	}
	return string(name) + "=" + l.value(c, name)
}

// codecName names a case's adapter, with the parameters that all the cases of that adapter set.
func (l *layout) codecName(c *plotCase) string {
	parts := append([]string{label.Adapter(c.Adapter)}, l.settings(c, l.fixed[c.Adapter].Names())...)
	return label.Shorten(strings.Join(parts, ", "), 80)
}

func (l *layout) settings(c *plotCase, names []factor.Name) (all []string) {
	for _, name := range names {
		all = append(all, l.setting(c, name))
	}
	return all
}

// seriesName names a case's series by what distinguishes it. It returns "" if the plot has only one series.
func (l *layout) seriesName(c *plotCase) string {
	var names []factor.Name
	for _, name := range append([]factor.Name{factor.Codec, preset, l.Series}, c.own.Names()...) {
		if has(c.own, name) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	parts := l.settings(c, names)
	if c.place != "" {
		parts = append(parts, c.place)
	}
	return strings.Join(parts, ", ")
}

// facetName is the heading of a case's column.
func (l *layout) facetName(c *plotCase) string {
	switch {
	case l.Facet == "":
		return ""
	case !has(c.factors, l.Facet):
		return "Without " + string(l.Facet)
	case l.Facet == factor.Threads || l.Facet == strategy || l.Facet == factor.Data || l.Facet == factor.Codec:
		return l.setting(c, l.Facet)
	}
	return factorName(l.Facet) + ": " + l.value(c, l.Facet)
}

// titleOf returns a plot's title, or makes one from its axes.
func titleOf(experiment string, p declaration.Plot) string {
	var ys []string
	for _, y := range p.Y {
		ys = append(ys, quantity(y.Label))
	}
	x := p.XMetric.Label
	if p.X != "" {
		x = factorName(p.X)
	}
	return cmp.Or(p.Title, fmt.Sprintf("%s: %s against %s", experiment, english.WordSeries(ys, "and"), quantity(x)))
}

// quantity fits the label of an axis into a sentence: it drops the unit and the capital.
func quantity(axis string) string {
	words, _, _ := strings.Cut(axis, " (")
	if len(words) > 1 && unicode.IsLower(rune(words[1])) {
		return strings.ToLower(words[:1]) + words[1:]
	}
	return words
}

// describeCases counts records, and names the first few of their codecs.
func describeCases(records []results.Record) string {
	const most = 4
	names := label.Distinct(records, func(r *results.Record) string { return label.Codec(r) })
	if len(names) > most {
		names = append(names[:most], "and others")
	}
	if len(records) == 1 {
		return "1 case (" + names[0] + " on " + label.Data(&records[0]) + ")"
	}
	return fmt.Sprintf("%d cases (%s)", len(records), strings.Join(names, "; "))
}
