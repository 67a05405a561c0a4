package plots

import (
	"testing"

	"github.com/gompbench/gompbench/results"
)

func TestCountsAreOfThePapersSearch(t *testing.T) {
	counted := func(params string, stepsPerKiB int64) results.Record {
		r := record("gompresso-byte:preset=paper:strategy=mrr"+params, 2)
		r.Counts = &results.Counts{Groups: 1, Rounds: 3, CopySteps: stepsPerKiB * r.Dataset.Size / 1024, RoundBytes: []int64{90, 9, 1}}
		return r
	}
	chains := counted("", 111)
	nearest, oldest := untimed(counted(":search=exhaustive", 222)), untimed(counted(":search=exhaustive:ties=oldest", 333))
	wantCounts(t, svgOf(t, "fig09a", chains, nearest, oldest), map[string]int{">111<": 0, ">222<": 1, ">333<": 1, "exhaustive": 1, "Measured": 1})
	wantCounts(t, svgOf(t, "fig09a", chains), map[string]int{">111<": 1, "exhaustive": 0})
	wantCounts(t, svgOf(t, "fig09b", nearest, oldest), map[string]int{"ties=nearest: 3.00 rounds": 1, "ties=oldest: 3.00 rounds": 1})
	both := svgOf(t, "fig09c", chains, nearest)
	wantCounts(t, both, map[string]int{"exhaustive": 1})
	if both != svgOf(t, "fig09c", counted("", 999), nearest) {
		t.Error("Figure 9c has the counts of a timed record")
	}
}
