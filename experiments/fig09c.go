package experiments

import (
	"math"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

var fig09c = Experiment{
	Name: "fig09c", Summary: "MRR against the depth of nesting",
	Sweep: Sweep{Flag: "depths", Help: "depths of nesting, from 1 to 32", Default: "1,2,4,8,16,32"},
	panels: func(e *setting, sweep []string) ([]runner.Panel, error) {
		depths, err := codecs.Param{Name: "depth", Min: 1, Max: 32}.Sweep(strings.Join(sweep, "/"))
		timed, counted := runner.Panel{}, runner.Panel{Name: "counted", Untimed: true}
		for _, text := range depths {
			depth, _ := strconv.Atoi(text) // Sweep has checked it
			c := runner.Case{Role: nesting, Data: datasets.Nesting(depth, e.SizeOf(nesting)), Count: true}
			for _, c.Spec = range e.everywhere(paperByte+":strategy=mrr", "none") {
				timed.Cases = append(timed.Cases, c)
			}
			c.Spec = paperByte + papersSearch + ":strategy=mrr" // the series nests only if ties go to the nearest
			counted.Cases = append(counted.Cases, c)
		}
		return []runner.Panel{timed, counted}, err
	},
	claims: []judge.Claim{
		{
			ID: "time-by-depth", Statement: "Least rise in MRR's time from one depth to the next, up to 16", Paper: "rises sharply",
			Roles: []string{nesting}, Needs: []judge.Need{judge.NeedsGPU}, Rule: judge.AboveOne,
			Value: leastRise((*judge.Evidence).All, judge.Speed),
			WithoutGPU: judge.FromCounts(func(ev *judge.Evidence, rate judge.Rate) results.Estimate {
				return leastRise((*judge.Evidence).AllParsed, rate)(ev)
			}),
		},
		{
			ID: "rounds-by-depth", Statement: "Most percent by which the rounds counted miss the depth generated", Paper: "0",
			Roles: []string{nesting}, Needs: []judge.Need{judge.NeedsPaperSearch}, Rule: judge.AtMost(5),
			Value: func(ev *judge.Evidence) results.Estimate {
				var most float64
				for _, r := range ev.AllParsed("gompresso-byte") {
					most = max(most, 100*math.Abs(meanRounds(judge.Counts(&r))/depthOf(&r)-1))
				}
				return results.Exact(most)
			},
		},
	},
}

func leastRise(find func(*judge.Evidence, string, ...string) []results.Record, rate judge.Rate) func(*judge.Evidence) results.Estimate {
	return func(ev *judge.Evidence) results.Estimate {
		least, series := results.Exact(math.Inf(1)), ev.Series(depthOf, find(ev, "gompresso-byte"))
		for i := 1; i < len(series) && series[i].Dataset.Depth <= 16; i++ {
			least = judge.Lesser(least, rate(&series[i-1]).Over(rate(&series[i])))
		}
		return least
	}
}

func depthOf(r *results.Record) float64 { return float64(r.Dataset.Depth) }
