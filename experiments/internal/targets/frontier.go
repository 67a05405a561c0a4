package targets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/results"
)

// The frontier: at each peer's ratio, some level of Gompresso is to decode faster than it does.

const (
	// sameRatio is the share of a peer's ratio that a level needs, to be held against it.
	sameRatio     = 0.98
	frontierSpeed = "speed at its ratio"
)

// floors are the multiples of the built-in peers' speeds. That of any other peer is 1.
var floors = map[string]float64{"lz4-c:level=9": 1.1, "zstd:level=3": 2.5, "zstd:level=9": 2}

// frontierLevels returns the SPEC of each level, on each of these back ends.
func frontierLevels(backends ...string) (specs []string) {
	for _, codec := range []string{fastByte, fastBit} {
		for level := 1; level <= 9; level++ {
			for _, backend := range backends {
				specs = append(specs, fmt.Sprint(codec, ":level=", level, backend))
			}
		}
	}
	return specs
}

// frontierBackends returns the best back end, and AVX2 if that is another. The faster of two
// timings of the same code would flatter it.
func frontierBackends() []string {
	if best, err := codecs.Parse(fastByte); err == nil && best.Traits().Kernel == "avx2" {
		return []string{""}
	}
	return []string{"", avx2}
}

// frontier holds the fastest level with about its ratio against each peer of one input.
func frontier(panel []results.Record) (reached []Target) {
	specs := frontierLevels("", avx2)
	levels := results.Filter(panel, func(r *results.Record) bool { return r.OK() && slices.Contains(specs, r.Codec) })
	for _, peer := range panel {
		builtIn := slices.Contains(namedByTargets(), peer.Codec) || peer.Adapter == "memcpy" || strings.HasPrefix(peer.Adapter, "gompresso-")
		if floors[peer.Codec] == 0 && builtIn {
			continue
		}
		for _, onKernel := range results.GroupBy(levels, func(r *results.Record) string { return r.Kernel }) {
			t := target("none on "+onKernel[0].Kernel, frontierSpeed, cmp.Or(floors[peer.Codec], 1), peer.Codec)
			t.Dataset = peer.Dataset.Label()
			for _, r := range onKernel {
				if ours := judge.Speed(&r).Median / judge.Speed(&peer).Median; peer.OK() && r.Ratio() >= sameRatio*peer.Ratio() && ours > t.Ours {
					t.Codec, t.Ours = r.Codec, ours
				}
			}
			reached = append(reached, t)
		}
	}
	return reached
}
