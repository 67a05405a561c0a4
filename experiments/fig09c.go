package experiments

import (
	"math"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/results"
)

var fig09c = Experiment{
	Name: "fig09c", Summary: "MRR against the depth of nesting",
	Sweep: Sweep{"depths", "depths of nesting, from 1 to 32", "1,2,4,8,16,32"},
	panels: func(e *setting, sweep []string) ([]panel, error) {
		depths, err := codecs.Param{Name: "depth", Min: 1, Max: 32}.Sweep(strings.Join(sweep, "/"))
		timed, counted := panel{}, panel{name: "counted", untimed: true}
		for _, text := range depths {
			depth, _ := strconv.Atoi(text) // Sweep has checked it
			c := plannedCase{role: nesting, data: datasets.Nesting(depth, e.size(nesting)), count: true}
			for _, c.spec = range e.everywhere(paperByte+":strategy=mrr", "none") {
				timed.cases = append(timed.cases, c)
			}
			c.spec = paperByte + papersSearch + ":strategy=mrr" // the series nests only if ties go to the nearest
			counted.cases = append(counted.cases, c)
		}
		return []panel{timed, counted}, err
	},
	claims: []claim{
		{
			id: "time-by-depth", statement: "Least rise in MRR's time from one depth to the next, up to 16", paper: "rises sharply",
			roles: []string{nesting}, needs: []need{needsGPU}, rule: aboveOne,
			value:      leastRise((*evidence).all, speed),
			withoutGPU: fromCounts(func(ev *evidence, rate rate) results.Estimate { return leastRise((*evidence).allParsed, rate)(ev) }),
		},
		{
			id: "rounds-by-depth", statement: "Most percent by which the rounds counted miss the depth generated", paper: "0",
			roles: []string{nesting}, needs: []need{needsPaperSearch}, rule: atMost(5),
			value: func(ev *evidence) results.Estimate {
				var most float64
				for _, r := range ev.allParsed("gompresso-byte") {
					most = max(most, 100*math.Abs(meanRounds(counts(&r))/depthOf(&r)-1))
				}
				return results.Exact(most)
			},
		},
	},
}

func leastRise(find func(*evidence, string, ...string) []results.Record, rate rate) func(*evidence) results.Estimate {
	return func(ev *evidence) results.Estimate {
		least, series := results.Exact(math.Inf(1)), ev.series(depthOf, find(ev, "gompresso-byte"))
		for i := 1; i < len(series) && series[i].Dataset.Depth <= 16; i++ {
			least = lesser(least, rate(&series[i-1]).Over(rate(&series[i])))
		}
		return least
	}
}

func depthOf(r *results.Record) float64 { return float64(r.Dataset.Depth) }
