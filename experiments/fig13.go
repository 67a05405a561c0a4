package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

var fig13 = Experiment{
	Name: "fig13", Summary: "speed against compression ratio, for all codecs", Sweep: codecSweep,
	grids: func(e setting, sweep []string) ([]runner.Grid, error) {
		specs, err := e.allCodecs(sweep, "none", "in", "inout")
		timed := onEach(bothRoles, withCurves(specs), metric.Decompression, metric.Compression)
		timed.PartialCompression = true
		return []runner.Grid{timed, counted(underBothTies(paperBit + papersSearch))}, err
	},
	claims: []judge.Claim{
		{
			ID: "byte-over-bit", Statement: "Speed-up of Byte over Bit", Paper: "3",
			Roles: bothRoles, Needs: needsGPU, Rule: judge.Near(3, 25), WithoutGPU: judge.OnACPU,
			Value: speedOver(byteCase.Timed("none"), bitCase.Timed("none")),
		},
		{
			ID: "bit-over-zlib", Statement: "Speed-up of Bit over zlib, including both transfers", Paper: "2",
			Roles: bothRoles, Needs: needsCard, Rule: judge.AtLeast(1.8), WithoutGPU: judge.OnACPU,
			Value: speedOver(bitCase.Timed("inout"), zlibCase),
		},
		{
			ID: "bit-ratio-cost", Paper: "about 9, at most 10",
			Statement: "Percent by which Bit's compression ratio is below zlib's",
			Roles:     bothRoles, Rule: judge.AtMost(10), Value: ratioLoss(bitCase.UnderBothTies(), zlibCase),
		},
		{
			ID: "byte-over-lz4", Statement: "Speed-up of Byte over LZ4, including both transfers", Paper: "1.35",
			Roles: []string{wiki}, Needs: needsCard, Rule: judge.AtLeast(1.215), WithoutGPU: judge.OnACPU,
			Value: speedOver(byteCase.Timed("inout"), judge.InPaper(paper.LZ4.Adapter)),
		},
		{
			ID: "byte-link-bound", Paper: "limited by the link",
			Statement: "Speed of Byte including both transfers, relative to the peak speed of the PCIe link",
			Roles:     bothRoles, Needs: needsCard, Rule: judge.AtLeast(0.75), Value: overLink(byteCase.Timed("inout")),
		},
		gzipRatio(wiki, 3.09), gzipRatio(matrix, 4.99),
	},
}

func gzipRatio(role string, ratio float64) judge.Claim {
	return judge.Claim{
		ID: "gzip-ratio", Statement: "Compression ratio of DEFLATE at level 6", Paper: results.Digits(ratio),
		Roles: []string{role}, Needs: []results.Need{results.NeedsWholeSet}, Rule: judge.Near(ratio, 2),
		Value: judge.Of(metric.Ratio, zlibCase), Fitted: []string{"wiki-like", "matrix-like", "hollywood-like"},
	}
}
