package experiments

import (
	"cmp"

	"github.com/gompbench/gompbench/results"
)

var fig11 = Experiment{
	Name: "fig11", Summary: "an LZ4 compressor with and without DE", timing: compression,
	Sweep: Sweep{"staleness", "minimal staleness with DE", "1KiB"},
	panels: func(e *setting, staleness []string) ([]panel, error) {
		return e.onEach(bothRoles, false, append([]string{"lz4-de:de=off"}, with([]string{"lz4-de:de=on"}, "staleness", staleness...)...)...), nil
	},
	claims: []claim{
		{"de-ratio-cost", "Percent of the ratio that DE costs LZ4", "at most 19", bothRoles, nil, atMost(19), func(ev *evidence) results.Estimate {
			return ratioLoss(ev.one("lz4-de", "de=on", "staleness=1024"), ev.one("lz4-de", "de=off"))
		}},
		{"de-speed-cost", "Percent of the compression speed that DE costs LZ4", "at most 13", bothRoles, nil, atMost(13), func(ev *evidence) results.Estimate {
			compress := func(params ...string) results.Estimate {
				return cmp.Or(ev.one("lz4-de", params...).Compress, new(results.Timing)).MBps
			}
			return percentLess(compress("de=on", "staleness=1024"), compress("de=off"))
		}},
	},
}
