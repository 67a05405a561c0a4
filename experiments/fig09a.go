package experiments

import (
	"slices"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

const spillMRR = "mrr-spill"

var fig09a = Experiment{
	Name: "fig09a", Summary: "Gompresso/Byte under SC, MRR and DE",
	Sweep: Sweep{Flag: "strategies", Help: "strategies; mrr-spill runs only on a device", Default: "sc,mrr,de," + spillMRR},
	panels: func(e *setting, strategies []string) ([]runner.Panel, error) {
		onCPU := slices.DeleteFunc(slices.Clone(strategies), func(s string) bool { return s == spillMRR })
		onDevice := e.onDevice(paperByte, "none")
		specs := slices.Concat(with(e.onCPU(paperByte), "strategy", onCPU...), with(onDevice, "strategy", strategies...), with(byWarp(onDevice), "strategy", onCPU...))
		counted := with([]string{paperByte + papersSearch}, "strategy", onCPU...)
		return slices.Concat(e.onEach(bothRoles, true, specs...), e.counted(bothRoles, underBothTies(counted...)...)), nil
	},
	claims: []judge.Claim{
		ranking("de-over-sc", "Speed of DE over SC", "at least 5", judge.AtLeast(5), "de", "sc"),
		ranking("de-over-mrr", "Speed of DE over MRR", "2 to 3", judge.Between(2, 3), "de", "mrr"),
		ranking("mrr-over-sc", "Speed of MRR over SC", "above 1", judge.AboveOne, "mrr", "sc"),
		{
			ID: "spill-over-mrr", Statement: "Speed of the alternative MRR over MRR", Paper: "no faster",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsGPU}, Rule: judge.AtMost(1.1), Value: strategyOver(spillMRR, "mrr"),
		},
		{
			ID: "de-over-link", Statement: "Speed of DE, without transfers, over the link's peak", Paper: "above 1",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsGPU, judge.NeedsCard}, Rule: judge.AboveOne, Value: overLink("strategy=de"),
		},
	},
}

// ranking is a claim about two strategies. A CPU ranks them otherwise than a warp does, so
// only the counts can indicate its answer.
func ranking(id, statement, paper string, r judge.Rule, a, b string) judge.Claim {
	return judge.Claim{
		ID: id, Statement: statement, Paper: paper, Roles: bothRoles, Needs: []judge.Need{judge.NeedsGPU}, Rule: r, Value: strategyOver(a, b),
		WithoutGPU: judge.FromCounts(func(ev *judge.Evidence, rate judge.Rate) results.Estimate {
			return rate(ev.Parsed("gompresso-byte", "strategy="+a)).Over(rate(ev.Parsed("gompresso-byte", "strategy="+b)))
		}),
	}
}

func strategyOver(a, b string) func(*judge.Evidence) results.Estimate {
	return func(ev *judge.Evidence) results.Estimate {
		return judge.Speed(ev.One("gompresso-byte", "strategy="+a)).Over(judge.Speed(ev.One("gompresso-byte", "strategy="+b)))
	}
}

func overLink(params ...string) func(*judge.Evidence) results.Estimate {
	return func(ev *judge.Evidence) results.Estimate {
		r := ev.One("gompresso-byte", params...)
		if r.Device == nil {
			ev.Lacks("a device")
			return results.Estimate{}
		}
		return judge.Speed(r).Over(results.Exact(r.Device.LinkOut))
	}
}
