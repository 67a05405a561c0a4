package harness

import (
	"cmp"
	"slices"

	"golang.org/x/perf/benchmath"

	"github.com/gompbench/gompbench/results"
)

// A Change is how one measure of a case differs between two runs.
type Change struct {
	Case          results.Record // in the second run
	Measure       string
	Before, After float64
	P             float64 // by the Mann-Whitney U test; 0 for a ratio, which is exact
	Significant   bool
	ThreadsBefore int
}

// Compare pairs the cases of two runs by experiment, the input's bytes and SPEC, and by threads
// where a run has several counts of them. It also returns how many have no partner that succeeded.
//
// Many speeds are tested at once, so the Benjamini-Hochberg rule decides which are
// significant: about 5% of those it names are chance.
func Compare(before, after []results.Record) (changes []Change, unpaired int) {
	unpaired = len(before) + len(after)
	var tested []int
	for _, b := range after {
		a, found := partner(b, before, after)
		if !found || !a.OK() || !b.OK() {
			continue
		}
		if unpaired -= 2; a.CompressedSize != b.CompressedSize {
			changes = append(changes, Change{b, "ratio", a.Ratio(), b.Ratio(), 0, true, a.Threads})
		}
		for i, pair := range [][2]*results.Timing{{a.Compress, b.Compress}, {a.Decompress, b.Decompress}} {
			if x, y := pair[0], pair[1]; x != nil && y != nil {
				test := benchmath.AssumeNothing.Compare(sampleOf(x.Samples, a.Dataset.Size, mbps), sampleOf(y.Samples, b.Dataset.Size, mbps))
				tested = append(tested, len(changes))
				changes = append(changes, Change{b, []string{"compress MB/s", "decompress MB/s"}[i], x.MBps.Median, y.MBps.Median, test.P, false, a.Threads})
			}
		}
	}
	slices.SortFunc(tested, func(i, j int) int { return cmp.Compare(changes[i].P, changes[j].P) })
	passed := false
	for rank, i := range slices.Backward(tested) {
		passed = passed || changes[i].P <= 0.05*float64(rank+1)/float64(len(tested))
		changes[i].Significant = passed
	}
	return changes, unpaired
}

// partner finds the record of the first run that b, of the second, is compared with. Runs take
// all the cores that they have, so the threads may differ where they are not swept.
func partner(b results.Record, before, after []results.Record) (a results.Record, found bool) {
	alike := func(r *results.Record) bool {
		return r.Experiment == b.Experiment && r.Codec == b.Codec && r.Dataset.Size == b.Dataset.Size && r.Dataset.SHA256 == b.Dataset.SHA256
	}
	candidates := results.Filter(before, alike)
	if len(candidates) > 1 || len(results.Filter(after, alike)) > 1 {
		candidates = results.Filter(candidates, func(r *results.Record) bool { return r.Threads == b.Threads })
	}
	if len(candidates) == 0 {
		return a, false
	}
	// Two inputs of a run may have the same bytes.
	named := slices.IndexFunc(candidates, func(r results.Record) bool { return r.Dataset.Name == b.Dataset.Name })
	return candidates[max(named, 0)], true
}
