package harness

import (
	"cmp"
	"fmt"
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
}

// Compare pairs the cases of two runs by experiment, input, SPEC and threads. It also returns
// how many have no partner that succeeded.
//
// Many speeds are tested at once, so the Benjamini-Hochberg rule decides which are
// significant: about 5% of those it names are chance.
func Compare(before, after []results.Record) (changes []Change, unpaired int) {
	key := func(r results.Record) string {
		return fmt.Sprint(r.Experiment, r.Dataset.SHA256, r.Dataset.Size, r.Dataset.Name, r.Codec, r.Threads)
	}
	earlier := map[string]results.Record{}
	for _, r := range before {
		earlier[key(r)] = r
	}
	unpaired = len(before) + len(after)
	var tested []int
	for _, b := range after {
		a, found := earlier[key(b)]
		if !found || !a.OK() || !b.OK() {
			continue
		}
		if unpaired -= 2; a.CompressedSize != b.CompressedSize {
			changes = append(changes, Change{b, "ratio", a.Ratio(), b.Ratio(), 0, true})
		}
		for i, pair := range [][2]*results.Timing{{a.Compress, b.Compress}, {a.Decompress, b.Decompress}} {
			if x, y := pair[0], pair[1]; x != nil && y != nil {
				test := benchmath.AssumeNothing.Compare(sampleOf(x.Samples, a.Dataset.Size, mbps), sampleOf(y.Samples, b.Dataset.Size, mbps))
				tested = append(tested, len(changes))
				changes = append(changes, Change{b, []string{"compress MB/s", "decompress MB/s"}[i], x.MBps.Median, y.MBps.Median, test.P, false})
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
