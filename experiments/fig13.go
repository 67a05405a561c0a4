package experiments

import (
	"slices"

	"github.com/gompbench/gompbench/results"
)

var fig13 = Experiment{
	Name: "fig13", Summary: "speed against ratio, all codecs", timing: both, Sweep: codecSweep,
	panels: func(e *setting, sweep []string) ([]panel, error) {
		specs, err := e.field(sweep, "none", "in", "inout")
		return slices.Concat(e.onEach(bothRoles, false, e.withCurves(specs)...), e.counted(bothRoles, underBothTies(paperBit+papersSearch)...)), err
	},
	claims: []claim{
		{
			id: "byte-over-bit", statement: "Speed of Byte over Bit", paper: "3",
			roles: bothRoles, needs: []need{needsGPU}, rule: near(3, 25), withoutGPU: onACPU,
			value: func(ev *evidence) results.Estimate {
				return speed(ev.paper("byte", "none")).Over(speed(ev.paper("bit", "none")))
			},
		},
		{
			id: "bit-over-zlib", statement: "Speed of Bit, with both transfers, over zlib", paper: "2",
			roles: bothRoles, needs: []need{needsGPU, needsCard}, rule: atLeast(1.8), withoutGPU: onACPU,
			value: func(ev *evidence) results.Estimate { return speed(ev.paper("bit", "inout")).Over(speed(ev.zlib())) },
		},
		{
			id: "bit-ratio-cost", statement: "Percent by which Bit's ratio is below zlib's", paper: "about 9, at most 10",
			roles: bothRoles, needs: []need{needsPaperSearch}, rule: atMost(10),
			value: func(ev *evidence) results.Estimate {
				return ratioLoss(ev.parsed("gompresso-bit", "preset=paper"), ev.zlib())
			},
		},
		{
			id: "byte-over-lz4", statement: "Speed of Byte, with both transfers, over LZ4", paper: "1.35",
			roles: []string{wiki}, needs: []need{needsGPU, needsCard}, rule: atLeast(1.215), withoutGPU: onACPU,
			value: func(ev *evidence) results.Estimate {
				if slices.ContainsFunc(ev.records, func(r results.Record) bool { return r.Codec == "lz4-c" }) {
					return speed(ev.paper("byte", "inout")).Over(speed(ev.one("lz4-c", "level=1")))
				}
				return speed(ev.paper("byte", "inout")).Over(speed(ev.one("lz4")))
			},
		},
		{
			id: "byte-link-bound", statement: "Speed of Byte, with both transfers, over the link's peak", paper: "bound by it",
			roles: bothRoles, needs: []need{needsGPU, needsCard}, rule: atLeast(0.75), value: overLink("preset=paper", "transfer=inout"),
		},
		gzipRatio(wiki, 3.09), gzipRatio(matrix, 4.99),
	},
}

func gzipRatio(role string, ratio float64) claim {
	return claim{
		id: "gzip-ratio", statement: "Ratio of DEFLATE at level 6", paper: results.Digits(ratio),
		roles: []string{role}, needs: []need{needsWholeSet}, rule: near(ratio, 2), fitted: []string{"wiki-like", "matrix-like", "hollywood-like"},
		value: func(ev *evidence) results.Estimate { return results.Exact(ev.zlib().Ratio()) },
	}
}

func (ev *evidence) paper(coding, transfer string) *results.Record {
	return ev.one("gompresso-"+coding, "preset=paper", "transfer="+transfer)
}

// zlib is the C library, which is the paper's baseline. The one in Go is no stand-in for it.
func (ev *evidence) zlib() *results.Record { return ev.one("zlib-c", "level=6") }
