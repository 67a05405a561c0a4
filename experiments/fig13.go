package experiments

import (
	"slices"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/results"
)

var codecSweep = Sweep{Flag: "codecs", Help: "SPECs to compare with Gompresso (default: every baseline that is present)"}

var fig13 = Experiment{
	Name: "fig13", Summary: "speed against ratio, all codecs", Sweep: codecSweep,
	panels: func(e *setting, sweep []string) ([]panel, error) {
		specs, err := e.field(sweep, "none", "in", "inout")
		return e.onEach(bothRoles, false, specs...), err
	},
	claims: []claim{
		{"byte-over-bit", "Speed of Byte over Bit", "3", bothRoles, []need{needsGPU}, near(3, 25), func(ev *evidence) results.Estimate {
			return speed(ev.paper("byte", "none")).Over(speed(ev.paper("bit", "none")))
		}},
		{"bit-over-zlib", "Speed of Bit, with both transfers, over zlib", "2", bothRoles, []need{needsGPU}, atLeast(1.8), func(ev *evidence) results.Estimate {
			return speed(ev.paper("bit", "inout")).Over(speed(ev.zlib()))
		}},
		{"bit-ratio-cost", "Percent by which Bit's ratio is below zlib's", "about 9, at most 10", bothRoles, nil, atMost(10), func(ev *evidence) results.Estimate {
			return ratioLoss(ev.paper("bit", "inout"), ev.zlib())
		}},
		{"byte-over-lz4", "Speed of Byte, with both transfers, over LZ4", "1.35", []string{wiki}, []need{needsGPU}, atLeast(1.215), func(ev *evidence) results.Estimate {
			if slices.ContainsFunc(ev.records, func(r results.Record) bool { return r.Codec == "lz4-c" }) {
				return speed(ev.paper("byte", "inout")).Over(speed(ev.one("lz4-c", "level=1")))
			}
			return speed(ev.paper("byte", "inout")).Over(speed(ev.one("lz4")))
		}},
		{"byte-link-bound", "Speed of Byte, with both transfers, over the link's peak", "bound by it", bothRoles, []need{needsGPU}, atLeast(0.75),
			overLink("preset=paper", "transfer=inout")},
		{"gzip-ratio", "Ratio of DEFLATE at level 6", "3.09", []string{wiki}, []need{needsPaperData}, near(3.09, 2), zlibRatio},
		{"gzip-ratio", "Ratio of DEFLATE at level 6", "4.99", []string{matrix}, []need{needsPaperData}, near(4.99, 2), zlibRatio},
	},
}

// field returns the SPECs of Figures 13 and 14: Gompresso under both presets, and the others.
func (e *setting) field(others []string, transfers ...string) ([]string, error) {
	specs := slices.Concat(e.everywhere(paperBit, transfers...), e.everywhere(paperByte, transfers...),
		e.everywhere("gompresso-bit:preset=fast", "inout"), e.everywhere("gompresso-byte:preset=fast", "inout"))
	if len(others) == 0 {
		others = []string{"baselines"}
	}
	expanded, missing, err := codecs.Expand(others)
	for _, reason := range missing {
		e.note("left out: %v", reason)
	}
	for _, s := range expanded {
		if text := s.String(); !slices.Contains(specs, text) && !slices.Contains(specs, text+":preset=fast") {
			specs = append(specs, text)
		}
	}
	return specs, err
}

func (ev *evidence) paper(coding, transfer string) *results.Record {
	return ev.one("gompresso-"+coding, "preset=paper", "transfer="+transfer)
}

// zlib is the C library, which is the paper's baseline. The one in Go is no stand-in for it.
func (ev *evidence) zlib() *results.Record { return ev.one("zlib-c", "level=6") }

func zlibRatio(ev *evidence) results.Estimate { return results.Exact(ev.zlib().Ratio()) }
