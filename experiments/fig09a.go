package experiments

import (
	"slices"

	"github.com/gompbench/gompbench/results"
)

const spillMRR = "mrr-spill"

var fig09a = Experiment{
	Name: "fig09a", Summary: "Gompresso/Byte under SC, MRR and DE",
	Sweep: Sweep{"strategies", "strategies; mrr-spill runs only on a device", "sc,mrr,de," + spillMRR},
	panels: func(e *setting, strategies []string) ([]panel, error) {
		onCPU := slices.DeleteFunc(slices.Clone(strategies), func(s string) bool { return s == spillMRR })
		onDevice := e.onDevice(paperByte, "none")
		specs := slices.Concat(with(e.onCPU(paperByte), "strategy", onCPU...), with(onDevice, "strategy", strategies...), with(byWarp(onDevice), "strategy", onCPU...))
		counted := with([]string{paperByte + papersSearch}, "strategy", onCPU...)
		return slices.Concat(e.onEach(bothRoles, true, specs...), e.counted(bothRoles, underBothTies(counted...)...)), nil
	},
	claims: []claim{
		ranking("de-over-sc", "Speed of DE over SC", "at least 5", atLeast(5), "de", "sc"),
		ranking("de-over-mrr", "Speed of DE over MRR", "2 to 3", between(2, 3), "de", "mrr"),
		ranking("mrr-over-sc", "Speed of MRR over SC", "above 1", aboveOne, "mrr", "sc"),
		{
			id: "spill-over-mrr", statement: "Speed of the alternative MRR over MRR", paper: "no faster",
			roles: bothRoles, needs: []need{needsGPU}, rule: atMost(1.1), value: strategyOver(spillMRR, "mrr"),
		},
		{
			id: "de-over-link", statement: "Speed of DE, without transfers, over the link's peak", paper: "above 1",
			roles: bothRoles, needs: []need{needsGPU, needsCard}, rule: aboveOne, value: overLink("strategy=de"),
		},
	},
}

// ranking is a claim about two strategies. A CPU ranks them otherwise than a warp does, so
// only the counts can indicate its answer.
func ranking(id, statement, paper string, r rule, a, b string) claim {
	return claim{
		id: id, statement: statement, paper: paper, roles: bothRoles, needs: []need{needsGPU}, rule: r, value: strategyOver(a, b),
		withoutGPU: fromCounts(func(ev *evidence, rate rate) results.Estimate {
			return rate(ev.parsed("gompresso-byte", "strategy="+a)).Over(rate(ev.parsed("gompresso-byte", "strategy="+b)))
		}),
	}
}

func strategyOver(a, b string) func(*evidence) results.Estimate {
	return func(ev *evidence) results.Estimate {
		return speed(ev.one("gompresso-byte", "strategy="+a)).Over(speed(ev.one("gompresso-byte", "strategy="+b)))
	}
}

func overLink(params ...string) func(*evidence) results.Estimate {
	return func(ev *evidence) results.Estimate {
		r := ev.one("gompresso-byte", params...)
		if r.Device == nil {
			ev.lacks("a device")
			return results.Estimate{}
		}
		return speed(r).Over(results.Exact(r.Device.LinkOut))
	}
}
