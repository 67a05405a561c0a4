package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
)

var fig11 = Experiment{
	Name: "fig11", Summary: "an LZ4 compressor with and without DE",
	Sweep: Sweep{Flag: "staleness", Help: "minimal staleness of LZ4's hash table entries with DE", Default: "1KiB"},
	grids: func(_ setting, staleness []string) ([]runner.Grid, error) {
		specs := append([]string{"lz4-de:de=off"}, with([]string{"lz4-de:de=on"}, "staleness", staleness...)...)
		return []runner.Grid{onEach(bothRoles, specs, metric.Compression)}, nil
	},
	claims: []judge.Claim{
		{
			ID: "de-ratio-cost", Statement: "Percent of LZ4's compression ratio lost to DE", Paper: "at most 19",
			Roles: bothRoles, Rule: judge.AtMost(19), Value: ratioLoss(lz4WithDE, lz4WithoutDE),
		},
		{
			ID: "de-speed-cost", Statement: "Percent of LZ4's compression speed lost to DE", Paper: "at most 13",
			Roles: bothRoles, Rule: judge.AtMost(13),
			Value: judge.Over(metric.CompressSpeed, lz4WithDE, lz4WithoutDE).PercentBelowOne(),
		},
	},
}

var (
	lz4WithDE    = judge.InPaper("lz4-de").With("block", "2MiB").With("de", "on").With("staleness", "1KiB")
	lz4WithoutDE = lz4WithDE.With("de", "off").With("staleness", "0")
)
