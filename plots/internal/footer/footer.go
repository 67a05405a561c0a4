// Package footer words the notes that every figure of records ends with: on what it was measured,
// how it was sampled, and what is missing from it.
package footer

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/results"
)

// Notes returns the notes on the records of a figure, of which there is at least one.
func Notes(records []results.Record) (notes []string) {
	timed := results.Filter(records, func(r *results.Record) bool { return r.Decompress != nil || r.Compress != nil })
	switch {
	case records[0].Trace != nil && records[0].Dataset.Role != "wiki":
		notes = append(notes, "Traced from the compressor and the simulated warp, on a made-up input.")
	case len(timed) == 0:
		notes = append(notes, "Counted, and so the same on any hardware. Data: "+list(records, data)+".")
	default:
		notes = append(notes, hardware(timed), "Data: "+list(records, data)+". "+sampling(timed)+partlyTimed(timed))
	}
	if failed := list(records, failure); failed != "" {
		notes = append(notes, "Failed, and not drawn: "+label.Shorten(failed, 600)+".")
	}
	return notes
}

// Incomplete returns a note if an experiment has fewer records than its plan has cases. It takes
// all the records, for the plan also counts those that are not drawn.
func Incomplete(records []results.Record) []string {
	if want := records[0].Plan.Cases; len(records) < want {
		return []string{fmt.Sprintf("Incomplete: %d of %d cases.", len(records), want)}
	}
	return nil
}

func list(records []results.Record, value func(*results.Record) string) string {
	return strings.Join(label.Distinct(records, value), "; ")
}

func failure(r *results.Record) string {
	if r.OK() {
		return ""
	}
	return fmt.Sprintf("%s on %s (%s)", r.Codec, label.Data(r), label.Shorten(r.Status, 80))
}

func data(r *results.Record) string {
	d, size := r.Dataset, bytesize.Approximate(r.Dataset.Size)
	switch {
	case d.Depth > 0:
		return "nesting series (generated), " + size + " each"
	case d.Origin == results.Head:
		return label.Data(r)
	case d.Whole > 0:
		name := label.Shorten(d.Name, 34)
		if d.Origin == results.Generated {
			name += " (generated)"
		}
		return fmt.Sprintf("%s, first %s of %s", name, size, bytesize.Approximate(d.Whole))
	}
	return label.Data(r) + ", " + size
}

func hardware(timed []results.Record) string {
	threads := label.Distinct(timed, func(r *results.Record) string { return strconv.Itoa(r.Threads) })
	line := list(timed, func(r *results.Record) string { return r.Machine.CPU })
	line += ". Threads: " + strings.Join(threads, ", ") + "."
	if kernels := list(timed, func(r *results.Record) string { return r.Kernel }); kernels != "" {
		line += " Gompresso's back end: " + kernels + "."
	}
	if slices.ContainsFunc(timed, func(r results.Record) bool { return r.Kernel == "go" }) {
		line += " With the back end go no vector code ran."
	}
	onDevices := results.Filter(timed, func(r *results.Record) bool { return r.Device != nil })
	for _, group := range results.GroupBy(onDevices, (*results.Record).Hardware) {
		r, link := &group[0], "copies in memory"
		if r.OverPCIe() {
			link = "link"
		}
		line += fmt.Sprintf(" Device: %s; %s at up to %.1f GB/s in and %.1f out.",
			r.Hardware(), link, r.Device.LinkIn/1000, r.Device.LinkOut/1000)
	}
	return line
}

// sampling says what the timings rest on, with a sentence for each direction if they differ.
func sampling(timed []results.Record) string {
	decoding, encoding := samples(timed, metric.DecompressSpeed), samples(timed, metric.CompressSpeed)
	if decoding == "" || encoding == "" || decoding == encoding {
		return "Timings are " + cmp.Or(decoding, encoding) + "."
	}
	return "Timings of decompression are " + decoding + ". Those of compression are " + encoding + "."
}

// samples describes those of one direction, or returns "" if it was not timed.
func samples(timed []results.Record, speed metric.Metric) string {
	var counts, processes []int
	withInterval := 0
	for i := range timed {
		t := speed.Timing(&timed[i])
		if t == nil {
			continue
		}
		// Older records give all their samples process 0, and took them in one.
		seen := map[int]struct{}{}
		for _, s := range t.Samples {
			seen[s.Process] = struct{}{}
		}
		counts, processes = append(counts, len(t.Samples)), append(processes, len(seen))
		if t.MBps.High > 0 {
			withInterval++
		}
	}
	if len(counts) == 0 {
		return ""
	}
	// Only the estimate from one process is the median of the samples; see package stats.
	words := "from "
	if slices.Max(processes) <= 1 {
		words = "medians of "
	}
	words += span(counts, "sample", "samples") + " in " + span(processes, "process", "processes")
	switch withInterval {
	case len(counts):
		return words + ", with 95% intervals"
	case 0:
		return words + ", too few for intervals"
	}
	return words + ", with 95% intervals where there are enough"
}

func span(counts []int, one, several string) string {
	low, high := slices.Min(counts), slices.Max(counts)
	switch {
	case low != high:
		return fmt.Sprintf("%d to %d %s", low, high, several)
	case low == 1:
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", low, several)
}

// partlyTimed names the codecs whose compression was timed on only the start of the input.
func partlyTimed(timed []results.Record) string {
	partly := results.Filter(timed, func(r *results.Record) bool {
		return r.Compress != nil && r.Compress.Size > 0 && r.Compress.Size < r.Dataset.Size
	})
	size := func(r *results.Record) string { return bytesize.Approximate(r.Compress.Size) }
	var parts []string
	for _, group := range results.GroupBy(partly, size) {
		codecs := list(group, func(r *results.Record) string { return label.Codec(r) })
		parts = append(parts, fmt.Sprintf("the first %s (%s)", size(&group[0]), label.Shorten(codecs, 200)))
	}
	if parts == nil {
		return ""
	}
	return " Compression was timed on only a part of the input: " + strings.Join(parts, ", ") + "."
}
