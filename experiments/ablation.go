package experiments

import (
	"math"
	"slices"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/results"
)

// A change is the settings that one step of the ablation makes.
type change []spectext.Setting

func set(key, value string) spectext.Setting { return spectext.Setting{Key: key, Value: value} }

func (c change) applyTo(text string) string {
	spec := spectext.Split(text)
	for _, s := range c {
		spec = spec.With(s.Key, s.Value)
	}
	return spec.String()
}

var noDE, longCodewords = change{set("strategy", "mrr")}, change{set("cwl", "12")}

// towardsZlib are the changes that lead from the paper's Gompresso/Bit to zlib's parameters,
// or as near to them as the format goes. The last puts a priced parse in place of the greedy one.
var towardsZlib = []change{
	noDE, {set("window", "32KiB")}, {set("lookahead", "255")}, {set("block", "2MiB")}, longCodewords,
	{set("subblock", "65536")}, {set("search", "chains"), set("level", "5")},
}

var ablation = Experiment{
	Name: "ablation", Summary: "what each of the paper's choices costs",
	grids: func(e setting, _ []string) ([]runner.Grid, error) {
		const bit, byteCoding = paperBit + papersSearch, paperByte + papersSearch
		steps := []string{bit}
		var alone []string
		for i, c := range towardsZlib {
			steps = append(steps, c.applyTo(steps[i]))
			if i > 0 {
				alone = append(alone, c.applyTo(bit))
			}
		}
		specs := slices.Concat(e.onAnyCPU(steps), e.baselines(paper.Zlib), e.onAnyCPU([]string{byteCoding, noDE.applyTo(byteCoding)}))
		timed := onEach(bothRoles, specs, metric.Decompression, metric.Compression, metric.Counts)
		timed.PartialCompression = true
		return []runner.Grid{timed, counted(slices.Concat(alone, oldest(bit, longCodewords.applyTo(bit))))}, nil
	},
	claims: []judge.Claim{{
		ID: "loss-from-cwl", Statement: "Percent of Bit's loss to zlib that codewords of 12 bits win back", Paper: "the limit is the cause",
		Roles: bothRoles, Rule: judge.AtLeast(50),
		Value: judge.Formula(metric.Ratio, []judge.Case{bitCase.UnderBothTies(), bitCase.With("cwl", "12").UnderBothTies(), zlibCase}, wonBack),
	}},
}

// wonBack has no value where Bit loses nothing to zlib.
func wonBack(r []*results.Record) results.Estimate {
	limited, longer, zlib := r[0].Ratio(), r[1].Ratio(), r[2].Ratio()
	if zlib <= limited {
		return results.Exact(math.NaN())
	}
	return results.Exact(100 * (longer - limited) / (zlib - limited))
}
