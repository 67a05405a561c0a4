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

var bitSmallBlocks, bitLargeBlocks = bitCase.With("block", smallBlock), bitCase.With("block", largeBlock)

var fig12 = Experiment{
	Name: "fig12", Summary: "speed and ratio of Gompresso/Bit against the block size",
	Sweep: Sweep{
		Flag: "block-sizes", Help: "block sizes; a range A..B doubles at each step",
		Default: smallBlock + ".." + largeBlock,
	},
	grids: func(e setting, sizes []string) ([]runner.Grid, error) {
		specs, err := e.Expand([]string{paperBit + papersSearch + ":block=" + strings.Join(sizes, "/")})
		if err != nil {
			return nil, err
		}
		// The exhaustive search is slow, so it runs only at the two ends of the sweep and at the two
		// sizes that the claim block-ratio compares.
		slices.SortFunc(specs, func(a, b codecs.Spec) int { return a.Traits().Block - b.Traits().Block })
		var exhaustive []string
		for i, s := range specs {
			if block := s.Traits().Block; i == 0 || i == len(specs)-1 || block == 32<<10 || block == 2<<20 {
				exhaustive = append(exhaustive, s.String())
			}
		}
		timed := with(e.everywhere(paperBit, "inout"), "block", sizes...)
		return []runner.Grid{
			onEach(bothRoles, timed, metric.Decompression),
			counted(underBothTies(exhaustive...)),
		}, nil
	},
	claims: []judge.Claim{
		{
			ID: "block-speed", Statement: "Speed-up of Bit with 2 MiB blocks over 32 KiB blocks", Paper: "above 1",
			Roles: bothRoles, Needs: needsGPU, Rule: judge.AboveOne,
			Value: speedOver(bitLargeBlocks.Timed("inout"), bitSmallBlocks.Timed("inout")),
		},
		{
			ID: "block-ratio", Paper: "marginal",
			Statement: "Percent of Bit's compression ratio lost with 32 KiB blocks instead of 2 MiB blocks",
			Roles:     bothRoles, Rule: judge.AtMost(10),
			Value: ratioLoss(bitSmallBlocks.UnderBothTies(), bitLargeBlocks.UnderBothTies()),
		},
	},
}
