package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

var fig14 = Experiment{
	Name: "fig14", Summary: "energy against ratio, Wikipedia", timing: runner.Energy, Sweep: codecSweep,
	panels: func(e *setting, sweep []string) ([]runner.Panel, error) {
		specs, err := e.field(sweep, "inout")
		return e.onEach([]string{wiki}, false, specs...), err
	},
	claims: []judge.Claim{
		ofEnergy("energy-under-zlib", "Percent less energy for Bit than for zlib", "17", judge.AtLeast(15), judge.PercentLess, "zlib-c", "level=6"),
		ofEnergy("energy-over-zstd", "Energy of Bit over Zstd", "similar", judge.Near(1, 25), results.Estimate.Over, "zstd", "level=3"),
	},
}

// ofEnergy is a claim that compares the energy of Bit with a baseline's. On one platform, the
// paper says, energy follows time.
func ofEnergy(id, statement, paper string, r judge.Rule, compare func(bit, baseline results.Estimate) results.Estimate, adapter, level string) judge.Claim {
	by := func(cost func(*results.Timing) results.Estimate) func(*judge.Evidence) results.Estimate {
		return func(ev *judge.Evidence) results.Estimate {
			of := func(r *results.Record) results.Estimate { return judge.Drifting(cost(judge.TimingOf(r.Decompress))) }
			return compare(of(asInPaper(ev, "bit", "inout")), of(ev.One(adapter, level)))
		}
	}
	return judge.Claim{
		ID: id, Statement: statement, Paper: paper, Roles: []string{wiki}, Needs: []judge.Need{judge.NeedsGPU, judge.NeedsMeter}, Rule: r,
		Value: func(ev *judge.Evidence) results.Estimate {
			if r := asInPaper(ev, "bit", "inout"); r.OnGPU() && !meters.CoversHostAndCard(r.Meter) {
				ev.Lacks("a meter of both the host and the card")
			}
			return by(func(t *results.Timing) results.Estimate { return t.JoulesPerGB })(ev)
		},
		WithoutGPU: judge.Proxy{Kind: "a CPU's time, not energy", Value: by(func(t *results.Timing) results.Estimate { return t.CPUSecondsPerGB })},
	}
}

// ApplyWallLog returns the records of Figure 14 with their energy from a wall meter's log,
// in place of any that they had.
func ApplyWallLog(records []results.Record, log meters.Log) ([]results.Record, error) {
	metered := results.Filter(records, func(r *results.Record) bool { return r.Experiment == fig14.Name })
	if len(metered) == 0 {
		return nil, errors.New("there are no records of fig14; run gompbench run fig14 --energy-time 5s while the meter logs")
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
		metered[i].Decompress, metered[i].Meter = harness.Summarize(samples, r.Dataset.Size), meters.WallCovers
	}
	return metered, nil
}
