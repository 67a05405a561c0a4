package experiments

import (
	"fmt"
	"math"
	"slices"

	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// A rule is the range of values that bear a claim out.
type rule struct {
	text      string
	low, high float64
}

func atLeast(x float64) rule { return rule{fmt.Sprint("at least ", x), x, math.Inf(1)} }

func atMost(x float64) rule { return rule{fmt.Sprint("at most ", x), math.Inf(-1), x} }

func between(low, high float64) rule { return rule{fmt.Sprintf("from %v to %v", low, high), low, high} }

func near(x, percent float64) rule {
	return rule{fmt.Sprintf("within %v%% of %v", percent, x), x * (1 - percent/100), x * (1 + percent/100)}
}

var aboveOne = rule{"above 1", math.Nextafter(1, 2), math.Inf(1)}

func (r rule) holds(v float64) bool { return v >= r.low && v <= r.high }

// verdict is firm only if the whole interval is on one side of each bound.
func (r rule) verdict(e results.Estimate) results.Verdict {
	switch {
	case r.holds(e.Low) && r.holds(e.High):
		return results.Reproduced
	case e.High < r.low || e.Low > r.high:
		return results.NotReproduced
	}
	return results.Inconclusive
}

// A need is what a claim cannot be tested without.
type need struct {
	what, remedy string
	met          func(used []results.Record) bool
}

var (
	needsGPU = need{"a GPU", "run make figures on a machine with a GPU and its OpenCL driver", func(used []results.Record) bool {
		return slices.ContainsFunc(used, func(r results.Record) bool { return r.OnGPU() })
	}}
	needsCard = need{"a GPU on PCIe", "run make figures on a machine with a GPU that has memory of its own", func(used []results.Record) bool {
		return !slices.ContainsFunc(used, func(r results.Record) bool { return r.OnGPU() && !r.OverPCIe() })
	}}
	// The paper meters the wall. RAPL and NVML leave out the rest of the machine.
	needsMeter = need{"a meter at the wall", "log a meter at the wall during make fig14, and give the log to gompbench energy", func(used []results.Record) bool {
		return used[0].Meter == meters.WallCovers
	}}
	needsPaperSearch = need{"the paper's search", "run the experiment again with this release", func(used []results.Record) bool {
		return slices.ContainsFunc(used, hasPapersSearch)
	}}
	needsWholeSet = need{"the whole data set", "run make figures PROFILE=paper", func(used []results.Record) bool {
		return used[0].Dataset.Origin == results.Paper
	}}
)

// needsDataOf is the need of every claim about a data set: that set, or a head of it.
func needsDataOf(role string) need {
	set := map[string]string{wiki: "enwik9", matrix: "hollywood-2009"}[role]
	return need{set, "run make data, and then make figures", func(used []results.Record) bool {
		d := used[0].Dataset
		// The first release's records do not name the set.
		return role == nesting || d.Of == set || d.Of == "" && d.Origin == results.Paper
	}}
}
