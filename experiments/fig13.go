package experiments

import (
	"slices"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

var fig13 = Experiment{
	Name: "fig13", Summary: "speed against ratio, all codecs", timing: runner.Both, Sweep: codecSweep,
	panels: func(e *setting, sweep []string) ([]runner.Panel, error) {
		specs, err := e.field(sweep, "none", "in", "inout")
		return slices.Concat(e.onEach(bothRoles, false, e.withCurves(specs)...), e.counted(bothRoles, underBothTies(paperBit+papersSearch)...)), err
	},
	claims: []judge.Claim{
		{
			ID: "byte-over-bit", Statement: "Speed of Byte over Bit", Paper: "3",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsGPU}, Rule: judge.Near(3, 25), WithoutGPU: judge.OnACPU,
			Value: func(ev *judge.Evidence) results.Estimate {
				return judge.Speed(asInPaper(ev, "byte", "none")).Over(judge.Speed(asInPaper(ev, "bit", "none")))
			},
		},
		{
			ID: "bit-over-zlib", Statement: "Speed of Bit, with both transfers, over zlib", Paper: "2",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsGPU, judge.NeedsCard}, Rule: judge.AtLeast(1.8), WithoutGPU: judge.OnACPU,
			Value: func(ev *judge.Evidence) results.Estimate {
				return judge.Speed(asInPaper(ev, "bit", "inout")).Over(judge.Speed(zlib(ev)))
			},
		},
		{
			ID: "bit-ratio-cost", Statement: "Percent by which Bit's ratio is below zlib's", Paper: "about 9, at most 10",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsPaperSearch}, Rule: judge.AtMost(10),
			Value: func(ev *judge.Evidence) results.Estimate {
				return judge.RatioLoss(ev.Parsed("gompresso-bit", "preset=paper"), zlib(ev))
			},
		},
		{
			ID: "byte-over-lz4", Statement: "Speed of Byte, with both transfers, over LZ4", Paper: "1.35",
			Roles: []string{wiki}, Needs: []judge.Need{judge.NeedsGPU, judge.NeedsCard}, Rule: judge.AtLeast(1.215), WithoutGPU: judge.OnACPU,
			Value: func(ev *judge.Evidence) results.Estimate {
				if slices.ContainsFunc(ev.Records, func(r results.Record) bool { return r.Codec == "lz4-c" }) {
					return judge.Speed(asInPaper(ev, "byte", "inout")).Over(judge.Speed(ev.One("lz4-c", "level=1")))
				}
				return judge.Speed(asInPaper(ev, "byte", "inout")).Over(judge.Speed(ev.One("lz4")))
			},
		},
		{
			ID: "byte-link-bound", Statement: "Speed of Byte, with both transfers, over the link's peak", Paper: "bound by it",
			Roles: bothRoles, Needs: []judge.Need{judge.NeedsGPU, judge.NeedsCard}, Rule: judge.AtLeast(0.75), Value: overLink("preset=paper", "transfer=inout"),
		},
		gzipRatio(wiki, 3.09), gzipRatio(matrix, 4.99),
	},
}

func gzipRatio(role string, ratio float64) judge.Claim {
	return judge.Claim{
		ID: "gzip-ratio", Statement: "Ratio of DEFLATE at level 6", Paper: results.Digits(ratio),
		Roles: []string{role}, Needs: []judge.Need{judge.NeedsWholeSet}, Rule: judge.Near(ratio, 2), Fitted: []string{"wiki-like", "matrix-like", "hollywood-like"},
		Value: func(ev *judge.Evidence) results.Estimate { return results.Exact(zlib(ev).Ratio()) },
	}
}

func asInPaper(ev *judge.Evidence, coding, transfer string) *results.Record {
	return ev.One("gompresso-"+coding, "preset=paper", "transfer="+transfer)
}

// zlib is the C library, which is the paper's baseline. The one in Go is no stand-in for it.
func zlib(ev *judge.Evidence) *results.Record { return ev.One("zlib-c", "level=6") }
