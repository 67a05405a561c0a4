package experiments

import "github.com/gompbench/gompbench/results"

var fig11 = Experiment{
	Name: "fig11", Summary: "an LZ4 compressor with and without DE", timing: compression,
	Sweep: Sweep{"staleness", "minimal staleness with DE", "1KiB"},
	panels: func(e *setting, staleness []string) ([]panel, error) {
		return e.onEach(bothRoles, false, append([]string{"lz4-de:de=off"}, with([]string{"lz4-de:de=on"}, "staleness", staleness...)...)...), nil
	},
	claims: []claim{
		{
			id: "de-ratio-cost", statement: "Percent of the ratio that DE costs LZ4", paper: "at most 19", roles: bothRoles, rule: atMost(19),
			value: func(ev *evidence) results.Estimate {
				return ratioLoss(ev.one("lz4-de", "de=on", "staleness=1024"), ev.one("lz4-de", "de=off"))
			},
		},
		{
			id: "de-speed-cost", statement: "Percent of the compression speed that DE costs LZ4", paper: "at most 13", roles: bothRoles, rule: atMost(13),
			value: func(ev *evidence) results.Estimate {
				return percentLess(compressionSpeed(ev.one("lz4-de", "de=on", "staleness=1024")), compressionSpeed(ev.one("lz4-de", "de=off")))
			},
		},
	},
}
