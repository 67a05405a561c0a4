package experiments

import (
	"slices"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
)

// The ends of Figure 12's sweep.
const smallBlock, largeBlock = "32KiB", "2MiB"

var fig12 = Experiment{
	Name: "fig12", Summary: "Gompresso/Bit against the block size",
	Sweep: Sweep{Flag: "block-sizes", Help: "block sizes; a range doubles", Default: smallBlock + ".." + largeBlock},
	grids: func(e setting, sizes []string) ([]runner.Grid, error) {
		specs, err := e.Expand([]string{paperBit + papersSearch + ":block=" + strings.Join(sizes, "/")})
		if err != nil {
			return nil, err
		}
		// Only the ends of the sweep get the slow search, and the sizes that the claim rests on.
		slices.SortFunc(specs, func(a, b codecs.Spec) int { return a.Traits().Block - b.Traits().Block })
		var exhaustive []string
		for i, s := range specs {
			if block := s.Traits().Block; i == 0 || i == len(specs)-1 || block == 32<<10 || block == 2<<20 {
				exhaustive = append(exhaustive, s.String())
			}
		}
		timed := with(e.everywhere(paperBit, "inout"), "block", sizes...)
		return []runner.Grid{onEach(bothRoles, timed, metric.Decompression), counted(underBothTies(exhaustive...))}, nil
	},
	claims: []judge.Claim{
		{
			ID: "block-speed", Statement: "Speed of Bit with blocks of 2 MiB over that with 32 KiB", Paper: "above 1",
			Roles: bothRoles, Needs: needsGPU, Rule: judge.AboveOne,
			Value: speedOver(bitCase.With("block", largeBlock).Timed("inout"), bitCase.With("block", smallBlock).Timed("inout")),
		},
		{
			ID: "block-ratio", Statement: "Percent of Bit's ratio that blocks of 32 KiB lose to those of 2 MiB", Paper: "marginal",
			Roles: bothRoles, Rule: judge.AtMost(10),
			Value: ratioLoss(bitCase.With("block", smallBlock).UnderBothTies(), bitCase.With("block", largeBlock).UnderBothTies()),
		},
	},
}
