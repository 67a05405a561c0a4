package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

var fig11 = Experiment{
	Name: "fig11", Summary: "an LZ4 compressor with and without DE", timing: runner.Compression,
	Sweep: Sweep{Flag: "staleness", Help: "minimal staleness with DE", Default: "1KiB"},
	panels: func(e *setting, staleness []string) ([]runner.Panel, error) {
		return e.onEach(bothRoles, false, append([]string{"lz4-de:de=off"}, with([]string{"lz4-de:de=on"}, "staleness", staleness...)...)...), nil
	},
	claims: []judge.Claim{
		{
			ID: "de-ratio-cost", Statement: "Percent of the ratio that DE costs LZ4", Paper: "at most 19", Roles: bothRoles, Rule: judge.AtMost(19),
			Value: func(ev *judge.Evidence) results.Estimate {
				return judge.RatioLoss(ev.One("lz4-de", "de=on", "staleness=1024"), ev.One("lz4-de", "de=off"))
			},
		},
		{
			ID: "de-speed-cost", Statement: "Percent of the compression speed that DE costs LZ4", Paper: "at most 13", Roles: bothRoles, Rule: judge.AtMost(13),
			Value: func(ev *judge.Evidence) results.Estimate {
				return judge.PercentLess(judge.CompressionSpeed(ev.One("lz4-de", "de=on", "staleness=1024")), judge.CompressionSpeed(ev.One("lz4-de", "de=off")))
			},
		},
	},
}
