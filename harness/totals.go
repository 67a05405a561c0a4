package harness

import (
	"fmt"
	"slices"

	"golang.org/x/perf/benchmath"

	"github.com/gompbench/gompbench/results"
)

// sampleOf gives each sample a value, from it and the gigabytes that it worked on.
func sampleOf(samples []results.Sample, size int64, value func(s results.Sample, gb float64) float64) *benchmath.Sample {
	values := make([]float64, len(samples))
	for i, s := range samples {
		values[i] = value(s, float64(size)*float64(s.Passes)/1e9)
	}
	return benchmath.NewSample(values, &benchmath.DefaultThresholds)
}

func mbps(s results.Sample, gb float64) float64 { return 1000 * gb / s.Seconds }

// Totals returns, for each codec and thread count, the record of all its inputs as one:
// bytes and times are added up, so each input weighs by its size.
func Totals(records []results.Record) (totals []results.Record) {
	for _, group := range results.GroupBy(records, func(r *results.Record) string { return fmt.Sprint(r.Threads, r.Codec) }) {
		t := group[0]
		t.Dataset, t.CompressedSize, t.Panel = results.Dataset{Name: "total", Origin: results.File}, 0, "total"
		var compress, decompress []results.Sample
		for _, r := range group {
			t.Dataset.Size += r.Dataset.Size
			t.CompressedSize += r.CompressedSize
			t.PeakMemory = max(t.PeakMemory, r.PeakMemory)
			compress, decompress = addPass(compress, r.Compress), addPass(decompress, r.Decompress)
			if r.Dataset.Origin == results.Generated {
				t.Dataset.Origin = results.Generated
			}
		}
		t.Compress, t.Decompress = Summarize(compress, t.Dataset.Size), Summarize(decompress, t.Dataset.Size)
		if i := slices.IndexFunc(group, func(r results.Record) bool { return !r.OK() }); i >= 0 {
			t.Status, t.CompressedSize, t.PeakMemory, t.Compress, t.Decompress = "failed on "+group[i].Dataset.Name, 0, 0, nil, nil
		}
		totals = append(totals, t)
	}
	return totals
}

// addPass adds one pass of each sample of t to the sums.
func addPass(sums []results.Sample, t *results.Timing) []results.Sample {
	for i := 0; t != nil && i < len(t.Samples); i++ {
		s := t.Samples[i]
		if i == len(sums) {
			sums = append(sums, results.Sample{Start: s.Start, Passes: 1})
		}
		sums[i].Seconds += s.Seconds / float64(s.Passes)
		sums[i].CPUSeconds += s.CPUSeconds / float64(s.Passes)
	}
	return sums
}
