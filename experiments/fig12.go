package experiments

import (
	"slices"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

var fig12 = Experiment{
	Name: "fig12", Summary: "Gompresso/Bit against the block size",
	Sweep: Sweep{Flag: "block-sizes", Help: "block sizes; a range doubles", Default: "32KiB..2MiB"},
	panels: func(e *setting, sizes []string) ([]runner.Panel, error) {
		specs, _, err := codecs.Expand([]string{paperBit + papersSearch + ":block=" + strings.Join(sizes, "/")})
		if err != nil {
			return nil, err
		}
		slices.SortFunc(specs, func(a, b codecs.Spec) int { return a.Traits().Block - b.Traits().Block })
		ends := slices.Compact([]string{specs[0].String(), specs[len(specs)-1].String()})
		timed := with(e.everywhere(paperBit, "inout"), "block", sizes...)
		return slices.Concat(e.onEach(bothRoles, false, timed...), e.counted(bothRoles, underBothTies(ends...)...)), nil
	},
	claims: []judge.Claim{
		{
			ID: "block-speed", Statement: "Speed of Bit with the largest blocks over the smallest", Paper: "above 1",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsGPU}, Rule: judge.AboveOne,
			Value: func(ev *judge.Evidence) results.Estimate {
				series := ev.Series(judge.ByParam("block"), ev.All("gompresso-bit"))
				return judge.Speed(&series[len(series)-1]).Over(judge.Speed(&series[0]))
			},
		},
		{
			ID: "block-ratio", Statement: "Percent of Bit's ratio that the smallest blocks lose to the largest", Paper: "marginal",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsPaperSearch}, Rule: judge.AtMost(10),
			Value: func(ev *judge.Evidence) results.Estimate {
				series := ev.Series(judge.ByParam("block"), ev.AllParsed("gompresso-bit"))
				return judge.RatioLoss(&series[0], &series[len(series)-1])
			},
		},
	},
}
