package experiments

import (
	"slices"
	"strings"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
)

var fig09a = Experiment{
	Name: "fig09a", Summary: "Gompresso/Byte under SC, MRR and DE",
	Sweep: Sweep{
		Flag: "strategies", Help: "strategies; mrr-spill runs only on a device",
		Default: strings.Join(paper.Strategies, ",") + "," + paper.SpillMRR,
	},
	grids: func(e setting, strategies []string) ([]runner.Grid, error) {
		anywhere := slices.DeleteFunc(slices.Clone(strategies), func(s string) bool { return s == paper.SpillMRR })
		onDevice := e.onDevice(paperByte, "none")
		timed := slices.Concat(
			with(e.onCPU(paperByte), "strategy", anywhere...),
			with(onDevice, "strategy", strategies...),
			with(byWarp(onDevice), "strategy", anywhere...))
		grids := []runner.Grid{onEach(bothRoles, timed, metric.Decompression, metric.Counts)}
		if len(anywhere) > 0 {
			grids = append(grids, counted(underBothTies(with([]string{paperByte + papersSearch}, "strategy", anywhere...)...)))
		}
		return grids, nil
	},
	claims: []judge.Claim{
		ranking("de-over-sc", "Speed of DE over SC", "at least 5", judge.AtLeast(5), "de", "sc"),
		ranking("de-over-mrr", "Speed of DE over MRR", "2 to 3", judge.Between(2, 3), "de", "mrr"),
		ranking("mrr-over-sc", "Speed of MRR over SC", "above 1", judge.AboveOne, "mrr", "sc"),
		{
			ID: "spill-over-mrr", Statement: "Speed of the alternative MRR over MRR", Paper: "no faster",
			Roles: bothRoles, Needs: needsGPU, Rule: judge.AtMost(1.1),
			Value: speedOver(byteUnder(paper.SpillMRR).Timed("none"), byteUnder("mrr").Timed("none")),
		},
		{
			ID: "de-over-link", Statement: "Speed of DE, without transfers, over the link's peak", Paper: "above 1",
			Roles: bothRoles, Needs: needsCard, Rule: judge.AboveOne, Value: overLink(byteCase.Timed("none")),
		},
	},
}

func byteUnder(strategy string) judge.Case { return byteCase.With("strategy", strategy) }

// ranking is a claim about the speed of strategy a over that of b. A CPU ranks them otherwise
// than a warp does, so only the counted steps can indicate its answer.
func ranking(id, statement, inPaper string, rule judge.Rule, a, b string) judge.Claim {
	return judge.Claim{
		ID: id, Statement: statement, Paper: inPaper, Roles: bothRoles, Needs: needsGPU, Rule: rule,
		Value: speedOver(byteUnder(a).Timed("none"), byteUnder(b).Timed("none")),
		WithoutGPU: judge.FromSteps(
			judge.Over(metric.CopySteps, byteUnder(b).UnderBothTies(), byteUnder(a).UnderBothTies())),
	}
}
