package experiments

import (
	"slices"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/results"
)

var fig12 = Experiment{
	Name: "fig12", Summary: "Gompresso/Bit against the block size",
	Sweep: Sweep{"block-sizes", "block sizes; a range doubles", "32KiB..2MiB"},
	panels: func(e *setting, sizes []string) ([]panel, error) {
		specs, _, err := codecs.Expand([]string{paperBit + papersSearch + ":block=" + strings.Join(sizes, "/")})
		if err != nil {
			return nil, err
		}
		slices.SortFunc(specs, func(a, b codecs.Spec) int { return a.Traits().Block - b.Traits().Block })
		ends := slices.Compact([]string{specs[0].String(), specs[len(specs)-1].String()})
		timed := with(e.everywhere(paperBit, "inout"), "block", sizes...)
		return slices.Concat(e.onEach(bothRoles, false, timed...), e.counted(bothRoles, underBothTies(ends...)...)), nil
	},
	claims: []claim{
		{
			id: "block-speed", statement: "Speed of Bit with the largest blocks over the smallest", paper: "above 1",
			roles: bothRoles, needs: []need{needsGPU}, rule: aboveOne,
			value: func(ev *evidence) results.Estimate {
				series := ev.series(byParam("block"), ev.all("gompresso-bit"))
				return speed(&series[len(series)-1]).Over(speed(&series[0]))
			},
		},
		{
			id: "block-ratio", statement: "Percent of Bit's ratio that the smallest blocks lose to the largest", paper: "marginal",
			roles: bothRoles, needs: []need{needsPaperSearch}, rule: atMost(10),
			value: func(ev *evidence) results.Estimate {
				series := ev.series(byParam("block"), ev.allParsed("gompresso-bit"))
				return ratioLoss(&series[0], &series[len(series)-1])
			},
		},
	},
}
