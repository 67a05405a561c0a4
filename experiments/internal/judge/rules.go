package judge

import (
	"fmt"
	"math"
	"slices"

	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// A Rule is the range of values that bear a claim out.
type Rule struct {
	text      string
	low, high float64
}

// AtLeast includes x.
func AtLeast(x float64) Rule { return Rule{fmt.Sprint("at least ", x), x, math.Inf(1)} }

// AtMost includes x.
func AtMost(x float64) Rule { return Rule{fmt.Sprint("at most ", x), math.Inf(-1), x} }

// Between includes both ends.
func Between(low, high float64) Rule { return Rule{fmt.Sprintf("from %v to %v", low, high), low, high} }

// Near allows so many percent to either side of x.
func Near(x, percent float64) Rule {
	return Rule{fmt.Sprintf("within %v%% of %v", percent, x), x * (1 - percent/100), x * (1 + percent/100)}
}

// AboveOne is the rule for "faster", with no figure.
var AboveOne = Rule{"above 1", math.Nextafter(1, 2), math.Inf(1)}

func (r Rule) holds(v float64) bool { return v >= r.low && v <= r.high }

// verdict is firm only if the whole interval is on one side of each bound.
func (r Rule) verdict(e results.Estimate) results.Verdict {
	switch {
	case r.holds(e.Low) && r.holds(e.High):
		return results.Reproduced
	case e.High < r.low || e.Low > r.high:
		return results.NotReproduced
	}
	return results.Inconclusive
}

// A Need is what a claim cannot be tested without.
type Need struct {
	What, remedy string
	met          func(used []results.Record) bool
}

// The needs that a claim may name.
var (
	NeedsGPU = Need{"a GPU", "run make figures on a machine with a GPU and its OpenCL driver", func(used []results.Record) bool {
		return slices.ContainsFunc(used, func(r results.Record) bool { return r.OnGPU() })
	}}
	NeedsCard = Need{"a GPU on PCIe", "run make figures on a machine with a GPU that has memory of its own", func(used []results.Record) bool {
		return !slices.ContainsFunc(used, func(r results.Record) bool { return r.OnGPU() && !r.OverPCIe() })
	}}
	// The paper meters the wall. RAPL and NVML leave out the rest of the machine.
	NeedsMeter = Need{"a meter at the wall", "log a meter at the wall during make fig14, and give the log to gompbench energy", func(used []results.Record) bool {
		return used[0].Meter == meters.WallCovers
	}}
	NeedsPaperSearch = Need{"the paper's search", "run the experiment again with this release", func(used []results.Record) bool {
		return slices.ContainsFunc(used, hasPapersSearch)
	}}
	// Passes over a small input leave its output in the cores' caches, where the number of blocks, and
	// not their size, decides how often a core must take it from another.
	NeedsLargeInput = Need{"an input larger than the caches", "run make figures PROFILE=paper", func(used []results.Record) bool {
		return used[0].Dataset.Size >= max(128<<20, 2*used[0].Machine.Cache)
	}}
	NeedsWholeSet = Need{"the whole data set", "run make figures PROFILE=paper", func(used []results.Record) bool {
		return used[0].Dataset.Origin == results.Paper
	}}
)

// needsDataOf is the need of every claim about a data set: that set, or a head of it.
func needsDataOf(role string) Need {
	set := map[string]string{"wiki": "enwik9", "matrix": "hollywood-2009"}[role]
	return Need{set, "run make data, and then make figures", func(used []results.Record) bool {
		d := used[0].Dataset
		// The first release's records do not name the set.
		return role == "nesting" || d.Of == set || d.Of == "" && d.Origin == results.Paper
	}}
}
