package experiments

import (
	"math"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// nestingDepths are those of Figure 9c.
var nestingDepths = []string{"1", "2", "4", "8", "16", "32"}

var fig09c = Experiment{
	Name: "fig09c", Summary: "decompression time of MRR against the nesting depth",
	Sweep: Sweep{Flag: "depths", Help: "nesting depths, from 1 to 32", Default: strings.Join(nestingDepths, ",")},
	grids: func(e setting, sweep []string) ([]runner.Grid, error) {
		depths, err := codecs.Param{Name: "depth", Min: 1, Max: 32}.Sweep(strings.Join(sweep, "/"))
		var data []runner.Source
		for _, text := range depths {
			depth, _ := strconv.Atoi(text) // Sweep has checked it
			data = append(data, runner.Source{Depth: depth})
		}
		timed := runner.Grid{
			Data: data, Interleave: true, Measure: []metric.Measure{metric.Decompression, metric.Counts},
			Codecs: e.everywhere(paperByte+":strategy=mrr", "none"),
		}
		// The generated data nests as intended only if the nearest of equally long matches is taken.
		exhaustive := counted([]string{paperByte + papersSearch + ":strategy=mrr"})
		exhaustive.Data, exhaustive.Interleave = data, true
		return []runner.Grid{timed, exhaustive}, err
	},
	claims: []judge.Claim{
		{
			ID: "time-by-depth", Paper: "rises sharply",
			Statement: "Smallest factor by which MRR's time grows when the nesting depth doubles, up to depth 16",
			Roles:     []string{nesting}, Needs: needsGPU, Rule: judge.AboveOne,
			Value:      leastRise(byteUnder("mrr").Timed("none"), speedOver),
			WithoutGPU: judge.FromSteps(leastRise(byteUnder("mrr").Exhaustive(), riseInSteps)),
		},
		{
			ID: "rounds-by-depth", Paper: "0",
			Statement: "Largest difference between the mean number of MRR rounds and the nesting depth, in percent",
			Roles:     []string{nesting}, Rule: judge.AtMost(5),
			Value: judge.Formula(metric.MeanRounds, atEachDepth(byteUnder("mrr").Exhaustive()), worstMissOfDepth),
		},
	},
}

func atEachDepth(c judge.Case) (cases []judge.Case) {
	for _, depth := range nestingDepths {
		cases = append(cases, c.With(factor.Depth, depth))
	}
	return cases
}

// leastRise returns the smallest increase from one depth to the next. It leaves out the step from
// 16 to 32, where the paper says that the increase levels off.
func leastRise(c judge.Case, rise func(shallow, deep judge.Case) judge.Value) judge.Value {
	cases := atEachDepth(c)
	var rises []judge.Value
	for i := 1; i < len(cases)-1; i++ {
		rises = append(rises, rise(cases[i-1], cases[i]))
	}
	return judge.Least(rises...)
}

func riseInSteps(shallow, deep judge.Case) judge.Value {
	return judge.Over(metric.CopySteps, deep, shallow)
}

// worstMissOfDepth returns the largest difference, in percent, between the mean number of rounds
// and the depth that the data was generated with.
func worstMissOfDepth(records []*results.Record) results.Estimate {
	var worst float64
	for _, r := range records {
		worst = max(worst, 100*math.Abs(metric.MeanRounds.Of(r).Median/float64(r.Dataset.Depth)-1))
	}
	return results.Exact(worst)
}
