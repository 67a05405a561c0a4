package experiments

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

// This file has the sweeps that justify the paper's parameters, which the paper does not plot.
// Those that are plain grids are declared in internal/analysis/declaration/builtin.

var (
	nestingSweep  = builtIn("sweep", "", Sweep{})
	subBlockSweep = builtIn("subblock", "subblock",
		Sweep{Flag: "sub-blocks", Help: "numbers of sequences per sub-block"})
	codewordSweep = builtIn("cwl", "cwl",
		Sweep{Flag: "cwls", Help: "codeword length limits, from 9 to 12 bits"})
	windowSweep = builtIn("window", "window",
		Sweep{Flag: "windows", Help: "window sizes; a range A..B doubles at each step"})
	stalenessSweep = builtIn("staleness", "staleness",
		Sweep{Flag: "stalenesses", Help: "values of the minimal staleness"}, bestStaleness)
)

var bestStaleness = judge.Claim{
	ID: "best-staleness", Paper: "0",
	Statement: "Percent by which the compression ratio at a staleness of 1 KiB is below the best",
	Roles:     bothRoles, Rule: judge.AtMost(0.1), Value: overBestStaleness().PercentBelowOne(),
}

// overBestStaleness divides the compression ratio at a staleness of 1 KiB by the best ratio among
// the values that the paper tried.
func overBestStaleness() judge.Value {
	var relative []judge.Value
	for staleness := 64; staleness <= 8<<10; staleness *= 2 {
		other := lz4WithDE.With("staleness", strconv.Itoa(staleness))
		relative = append(relative, judge.Over(metric.Ratio, lz4WithDE, other))
	}
	return judge.Least(relative...)
}

const papersBaselineBlock = "2MiB"

var baselineBlocks = []string{"128KiB", "512KiB", papersBaselineBlock, "8MiB"}

var baselineBlockSweep = Experiment{
	Name: "baseline-block", Summary: "the paper's baselines against their block size",
	Sweep: Sweep{
		Flag: "baseline-blocks", Help: "block sizes of the baselines",
		Default: strings.Join(baselineBlocks, ","),
	},
	grids: func(e setting, sizes []string) ([]runner.Grid, error) {
		specs := with(e.baselines(paper.Baselines...), "block", sizes...)
		return []runner.Grid{onEach([]string{wiki}, specs, metric.Decompression)}, nil
	},
	claims: []judge.Claim{{
		ID: "best-baseline-block", Paper: "1",
		Statement: "Speed with 2 MiB blocks relative to the best other block size, for the worst of the baselines",
		Roles:     []string{wiki}, Needs: []results.Need{results.NeedsLargeInput}, Rule: judge.AtLeast(0.9),
		Value: overBestBaselineBlock(),
	}},
}

func overBestBaselineBlock() judge.Value {
	var relative []judge.Value
	for _, b := range paper.Baselines {
		for _, block := range baselineBlocks {
			if papers := judge.InPaper(b.Adapter); block != papersBaselineBlock {
				relative = append(relative, speedOver(papers, papers.With("block", block)))
			}
		}
	}
	return judge.Least(relative...)
}

// baselines returns the SPECs of some of the paper's baselines. It takes the C library if that is
// installed, and otherwise the Go version.
func (e setting) baselines(chosen ...paper.Baseline) (specs []string) {
	for _, b := range chosen {
		if len(e.Available(b.Adapter)) > 0 {
			specs = append(specs, b.Adapter)
		} else {
			specs = append(specs, b.InGo)
		}
	}
	return specs
}

var threadSweep = Experiment{
	Name: "threads", Summary: "speed against the number of threads",
	Sweep: Sweep{Flag: "thread-counts", Help: "numbers of threads (default: doubling up to --threads)"},
	grids: func(e setting, sweep []string) (_ []runner.Grid, err error) {
		if len(sweep) == 0 {
			for n := 1; n < e.Threads; n *= 2 {
				sweep = append(sweep, strconv.Itoa(n))
			}
			sweep = append(sweep, strconv.Itoa(e.Threads))
		}
		specs := slices.Concat(e.onCPU(paperBit), e.onCPU(paperByte), e.onCPU(fastBytePreset),
			e.baselines(paper.Zlib, paper.LZ4), []string{"memcpy"})
		g := onEach([]string{wiki}, specs, metric.Decompression)
		g.Interleave = true
		g.Threads, err = runner.ParseThreads(sweep)
		return []runner.Grid{g}, err
	},
}
