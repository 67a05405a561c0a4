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
		var p panel
		for _, text := range depths {
			depth, _ := strconv.Atoi(text) // Sweep has checked it
			data := datasets.Nesting(depth, e.size(nesting))
			for _, spec := range e.everywhere(paperByte+":strategy=mrr", "none") {
				p.cases = append(p.cases, plannedCase{role: nesting, data: data, spec: spec, count: true})
			}
		}
		return []panel{p}, err
	},
	claims: []claim{
		{"time-by-depth", "Least rise in MRR's time from one depth to the next, up to 16", "rises sharply", []string{nesting}, []need{needsGPU}, aboveOne,
			func(ev *evidence) results.Estimate {
				least, series := results.Exact(math.Inf(1)), ev.series(depthOf, "gompresso-byte")
				for i := 1; i < len(series) && series[i].Dataset.Depth <= 16; i++ {
					if rise := speed(&series[i-1]).Over(speed(&series[i])); rise.Median < least.Median {
						least = rise
					}
				}
				return least
			}},
		{"rounds-by-depth", "Most percent by which the rounds counted miss the depth generated", "0", []string{nesting}, nil, atMost(5),
			func(ev *evidence) results.Estimate {
				var most float64
				for _, r := range ev.all("gompresso-byte") {
					most = max(most, 100*math.Abs(meanRounds(counts(&r))/depthOf(&r)-1))
				}
				return results.Exact(most)
			}},
	},
}

func depthOf(r *results.Record) float64 { return float64(r.Dataset.Depth) }
