package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

var fig14 = Experiment{
	Name: "fig14", Summary: "energy against compression ratio, on the Wikipedia data", Sweep: codecSweep,
	grids: func(e setting, sweep []string) ([]runner.Grid, error) {
		specs, err := e.allCodecs(sweep, "inout")
		return []runner.Grid{onEach([]string{wiki}, specs, metric.Energy)}, err
	},
	claims: []judge.Claim{
		ofEnergy("energy-under-zlib", "Percent by which Bit's energy is below zlib's", "17", judge.AtLeast(15),
			func(cost metric.Metric) judge.Value {
				return judge.Over(cost, bitCase.Timed("inout"), zlibCase).PercentBelowOne()
			}),
		ofEnergy("energy-over-zstd", "Energy of Bit relative to Zstd's", "similar", judge.Near(1, 25),
			func(cost metric.Metric) judge.Value {
				return judge.Over(cost, bitCase.Timed("inout"), judge.InPaper(paper.Zstd.Adapter))
			}),
	},
}

// ofEnergy is a claim that compares the energy of Bit with a baseline's. The paper says that energy
// is proportional to time on one platform, so without a GPU the indication comes from CPU time.
func ofEnergy(id, statement, inPaper string, rule judge.Rule, value func(cost metric.Metric) judge.Value) judge.Claim {
	return judge.Claim{
		ID: id, Statement: statement, Paper: inPaper, Roles: []string{wiki}, Rule: rule,
		Needs: []results.Need{results.NeedsGPU, results.NeedsWallMeter},
		Value: value(metric.Joules), WithoutGPU: judge.FromCPUTime(value(metric.DecompressCPU)),
	}
}

// ApplyWallLog returns the records of Figure 14 with their energy from a wall meter's log,
// in place of any that they had.
func ApplyWallLog(records []results.Record, log meters.Log) ([]results.Record, error) {
	metered := results.Filter(records, func(r *results.Record) bool { return r.Experiment == fig14.Name })
	if len(metered) == 0 {
		return nil, errors.New("there are no records of fig14; " +
			"run gompbench run fig14 --energy-time 5s while the meter is logging")
	}
	for i, r := range metered {
		if r.Decompress == nil {
			continue
		}
		samples := slices.Clone(r.Decompress.Samples)
		for j, s := range samples {
			used, err := log.Joules(s.Start, s.End())
			if err != nil {
				return nil, fmt.Errorf("%s: %w", r.Codec, err)
			}
			samples[j].Joules = used * s.Seconds / cmp.Or(s.Span, s.Seconds)
		}
		metered[i].Decompress, metered[i].Meter = metric.Summarize(samples, r.Dataset.Size), meters.WallCovers
		metered[i].Decompress.Relative = r.Decompress.Relative
	}
	return metered, nil
}
