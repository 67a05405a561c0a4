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

// towardsZlib lists the changes that lead from the paper's Gompresso/Bit to zlib's parameters, or as
// close to them as the format allows. The last one replaces the greedy parse with an optimal parse.
var towardsZlib = []change{
	noDE, {set("window", "32KiB")}, {set("lookahead", "255")}, {set("block", "2MiB")}, longCodewords,
	{set("subblock", "65536")}, {set("search", "chains"), set("level", "5")},
}

var ablation = Experiment{
	Name: "ablation", Summary: "the cost of each of the paper's design choices",
	grids: func(e setting, _ []string) ([]runner.Grid, error) {
		const bit, byteCoding = paperBit + papersSearch, paperByte + papersSearch
		steps := []string{bit} // each has one change more than the one before
		var alone []string     // each has a single change
		for i, c := range towardsZlib {
			steps = append(steps, c.applyTo(steps[i]))
			if i > 0 {
				alone = append(alone, c.applyTo(bit))
			}
		}
		byteWithAndWithoutDE := []string{byteCoding, noDE.applyTo(byteCoding)}
		specs := slices.Concat(e.alwaysOnCPU(steps), e.baselines(paper.Zlib), e.alwaysOnCPU(byteWithAndWithoutDE))
		timed := onEach(bothRoles, specs, metric.Decompression, metric.Compression, metric.Counts)
		timed.PartialCompression = true
		return []runner.Grid{timed, counted(slices.Concat(alone, oldest(bit, longCodewords.applyTo(bit))))}, nil
	},
	claims: []judge.Claim{{
		ID: "loss-from-cwl", Paper: "the limit is the cause",
		Statement: "Percent of the gap between Bit's and zlib's ratios that a codeword limit of 12 bits closes",
		Roles:     bothRoles, Rule: judge.AtLeast(50),
		Value: judge.Formula(metric.Ratio,
			[]judge.Case{bitCase.UnderBothTies(), bitCase.With("cwl", "12").UnderBothTies(), zlibCase},
			percentOfGapClosed),
	}},
}

// percentOfGapClosed takes the records of Bit, of Bit with longer codewords, and of zlib. It returns
// NaN if Bit's ratio is not below zlib's.
func percentOfGapClosed(r []*results.Record) results.Estimate {
	limited, longer, zlib := r[0].Ratio(), r[1].Ratio(), r[2].Ratio()
	if zlib <= limited {
		return results.Exact(math.NaN())
	}
	return results.Exact(100 * (longer - limited) / (zlib - limited))
}
