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
		specs := slices.Concat(with(e.onCPU(paperByte), "strategy", onCPU...), with(e.onDevice(paperByte, "none"), "strategy", strategies...))
		return e.onEach(bothRoles, true, specs...), nil
	},
	claims: []claim{
		{"de-over-sc", "Speed of DE over SC", "at least 5", bothRoles, []need{needsGPU}, atLeast(5), strategyOver("de", "sc")},
		{"de-over-mrr", "Speed of DE over MRR", "2 to 3", bothRoles, []need{needsGPU}, between(2, 3), strategyOver("de", "mrr")},
		{"mrr-over-sc", "Speed of MRR over SC", "above 1", bothRoles, []need{needsGPU}, aboveOne, strategyOver("mrr", "sc")},
		{"spill-over-mrr", "Speed of the alternative MRR over MRR", "no faster", bothRoles, []need{needsGPU}, notAbove, strategyOver(spillMRR, "mrr")},
		{"de-over-link", "Speed of DE, without transfers, over the link's peak", "above 1", bothRoles, []need{needsGPU}, aboveOne, overLink("strategy=de")},
	},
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
