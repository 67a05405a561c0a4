package judge

import (
	"slices"

	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// isMet reports whether the records of a claim's cases, of which there is at least one, meet a need.
func isMet(need results.Need, found []*results.Record) bool {
	data := found[0].Dataset
	switch need {
	case results.NeedsGPU:
		return slices.ContainsFunc(found, (*results.Record).OnGPU)
	case results.NeedsPCIe:
		return !slices.ContainsFunc(found, func(r *results.Record) bool { return r.OnGPU() && !r.OverPCIe() })
	case results.NeedsWallMeter:
		// The paper meters the wall. RAPL and NVML leave out the rest of the machine.
		return found[0].Meter == meters.WallCovers
	case results.NeedsLargeInput:
		// Passes over a small input leave its output in the cores' caches. There the number of
		// blocks, and not their size, decides how often a core must take it from another.
		return data.Size >= max(128<<20, 2*found[0].Machine.Cache)
	case results.NeedsWholeSet:
		return data.Origin == results.Paper
	case results.NeedsWikipedia:
		return isOf(data, "enwik9")
	case results.NeedsMatrix:
		return isOf(data, "hollywood-2009")
	}
	return true
}

// shortestFill returns the fill of the case that has the least of what its GPU needs, or the zero
// value if each has enough.
func shortestFill(found []*results.Record) (shortest results.Fill) {
	least := 1.0
	for _, r := range found {
		fill := r.Fill()
		if share := float64(fill.Blocks) / float64(fill.Needed); fill.IsShort() && share < least {
			shortest, least = fill, share
		}
	}
	return shortest
}

// isOf reports whether data is one of the paper's sets, or a head of it. The first release's
// records do not name the set.
func isOf(data results.Dataset, set string) bool {
	return data.Of == set || data.Of == "" && data.Origin == results.Paper
}

// dataNeeds has what every claim about a role needs. The nesting series is the paper's own generator.
var dataNeeds = map[string][]results.Need{"wiki": {results.NeedsWikipedia}, "matrix": {results.NeedsMatrix}}

// meterSeesAllTheWork is false for a case on a GPU whose meter misses the card or the host.
func meterSeesAllTheWork(found []*results.Record) bool {
	return !slices.ContainsFunc(found, func(r *results.Record) bool { return r.OnGPU() && !meters.CoversHostAndCard(r.Meter) })
}
