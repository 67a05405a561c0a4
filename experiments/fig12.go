package experiments

import "github.com/gompbench/gompbench/results"

var fig12 = Experiment{
	Name: "fig12", Summary: "Gompresso/Bit against the block size",
	Sweep: Sweep{"block-sizes", "block sizes; a range doubles", "32KiB..2MiB"},
	panels: func(e *setting, sizes []string) ([]panel, error) {
		return e.onEach(bothRoles, false, with(e.everywhere(paperBit, "inout"), "block", sizes...)...), nil
	},
	claims: []claim{
		{"block-speed", "Speed of Bit with the largest blocks over the smallest", "above 1", bothRoles, []need{needsGPU}, aboveOne, func(ev *evidence) results.Estimate {
			series := ev.series(byParam("block"), "gompresso-bit")
			return speed(&series[len(series)-1]).Over(speed(&series[0]))
		}},
		{"block-ratio", "Percent of Bit's ratio that the smallest blocks lose to the largest", "marginal", bothRoles, nil, atMost(10), func(ev *evidence) results.Estimate {
			series := ev.series(byParam("block"), "gompresso-bit")
			return ratioLoss(&series[0], &series[len(series)-1])
		}},
	},
}
