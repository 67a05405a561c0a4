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
	Name: "fig09a", Summary: "speed of Gompresso/Byte with the strategies SC, MRR and DE",
	Sweep: Sweep{
		Flag: "strategies", Help: "strategies to measure; mrr-spill runs only on an OpenCL device",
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
			exhaustive := with([]string{paperByte + papersSearch}, "strategy", anywhere...)
			grids = append(grids, counted(underBothTies(exhaustive...)))
		}
		return grids, nil
	},
	claims: []judge.Claim{
		ranking("de-over-sc", "Speed-up of DE over SC", "at least 5", judge.AtLeast(5), "de", "sc"),
		ranking("de-over-mrr", "Speed-up of DE over MRR", "2 to 3", judge.Between(2, 3), "de", "mrr"),
		ranking("mrr-over-sc", "Speed-up of MRR over SC", "above 1", judge.AboveOne, "mrr", "sc"),
		{
			ID: "spill-over-mrr", Statement: "Speed-up of the alternative MRR over MRR", Paper: "no faster",
			Roles: bothRoles, Needs: needsGPU, Rule: judge.AtMost(1.1),
			Value: speedOver(byteUnder(paper.SpillMRR).Timed("none"), byteUnder("mrr").Timed("none")),
		},
		{
			ID: "de-over-link", Paper: "above 1",
			Statement: "Speed of DE without transfers, relative to the peak speed of the PCIe link",
			Roles:     bothRoles, Needs: needsCard, Rule: judge.AboveOne, Value: overLink(byteCase.Timed("none")),
		},
	},
}

func byteUnder(strategy string) judge.Case { return byteCase.With("strategy", strategy) }

// ranking is a claim about the speed-up of strategy a over strategy b. A CPU ranks the strategies
// differently from a GPU, so without a GPU the indication comes from the simulated warp's copy steps.
func ranking(id, statement, inPaper string, rule judge.Rule, a, b string) judge.Claim {
	return judge.Claim{
		ID: id, Statement: statement, Paper: inPaper, Roles: bothRoles, Needs: needsGPU, Rule: rule,
		Value: speedOver(byteUnder(a).Timed("none"), byteUnder(b).Timed("none")),
		WithoutGPU: judge.FromSteps(
			judge.Over(metric.CopySteps, byteUnder(b).UnderBothTies(), byteUnder(a).UnderBothTies())),
	}
}
