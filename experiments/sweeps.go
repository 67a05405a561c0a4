package experiments

import (
	"math"
	"slices"
	"strconv"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

// The sweeps that the paper's choices rest on, and that it does not plot.

var stalenessSweep = Experiment{
	Name: "staleness", Summary: "the ratio of LZ4 with DE against the minimal staleness",
	Sweep: Sweep{Flag: "stalenesses", Help: "values of the minimal staleness", Default: "64..8KiB"}, timing: runner.Nothing,
	panels: func(e *setting, values []string) ([]runner.Panel, error) {
		return e.onEach(bothRoles, false, with([]string{"lz4-de"}, "staleness", values...)...), nil
	},
	claims: []judge.Claim{{
		ID: "best-staleness", Statement: "Percent by which the ratio at a staleness of 1 KiB is below the best", Paper: "0", Roles: bothRoles, Rule: judge.AtMost(0.1),
		Value: func(ev *judge.Evidence) results.Estimate {
			series := ev.Series((*results.Record).Ratio, ev.All("lz4-de"))
			return judge.RatioLoss(ev.One("lz4-de", "staleness=1024"), &series[len(series)-1])
		},
	}},
}

func bitSweep(name, summary, param string, sweep Sweep) Experiment {
	return Experiment{Name: name, Summary: summary, Sweep: sweep, panels: func(e *setting, values []string) ([]runner.Panel, error) {
		return e.onEach(bothRoles, false, with(e.everywhere(paperBit, "none"), param, values...)...), nil
	}}
}

var (
	subBlockSweep = bitSweep("subblock", "Gompresso/Bit against the sub-block length", "subblock", Sweep{Flag: "sub-blocks", Help: "sequences in a sub-block", Default: "4,16,64,256"})
	codewordSweep = bitSweep("cwl", "Gompresso/Bit against the codeword limit", "cwl", Sweep{Flag: "cwls", Help: "codeword limits, from 9 to 12", Default: "9..12"})
	windowSweep   = bitSweep("window", "Gompresso/Bit against the window", "window", Sweep{Flag: "windows", Help: "windows; a range doubles", Default: "4KiB..64KiB"})
)

var baselineBlockSweep = Experiment{
	Name: "baseline-block", Summary: "the paper's baselines against their block size",
	Sweep: Sweep{Flag: "baseline-blocks", Help: "block sizes of the baselines", Default: "128KiB,512KiB,2MiB,8MiB"},
	panels: func(e *setting, sizes []string) ([]runner.Panel, error) {
		return e.onEach([]string{wiki}, false, with(e.paperBaselines(), "block", sizes...)...), nil
	},
	claims: []judge.Claim{{
		ID: "best-baseline-block", Statement: "Speed with 2 MiB blocks over that with the best other size, for the baseline that loses most", Paper: "1",
		Roles: []string{wiki}, Needs: []judge.Need{judge.NeedsLargeInput}, Rule: judge.AtLeast(0.9),
		Value: func(ev *judge.Evidence) results.Estimate {
			worst := results.Exact(math.Inf(1))
			if len(ev.Records) == 0 {
				ev.Lacks("a baseline")
			}
			for _, group := range results.GroupBy(ev.Records, func(r *results.Record) string { return r.Adapter }) {
				papers := judge.Speed(ev.One(group[0].Adapter, "block=2097152"))
				for _, other := range ev.Series(judge.ByParam("block"), ev.All(group[0].Adapter)) {
					if other.Number("block") != 2<<20 {
						worst = judge.Lesser(worst, papers.Over(judge.Speed(&other)))
					}
				}
				if group[0].Dataset.Size < 4<<20 {
					ev.Lacks("an input of several 2 MiB blocks")
				}
			}
			return worst
		},
	}},
}

// paperBaselines returns the paper's four, each from its C library if that is present.
func (e *setting) paperBaselines() (specs []string) {
	for _, choices := range [][]string{{"zlib-c", "zlib"}, {"lz4-c", "lz4"}, {"snappy"}, {"zstd", "zstd-go"}} {
		specs = append(specs, e.Available(choices...)[0])
	}
	return specs
}

var threadSweep = Experiment{
	Name: "threads", Summary: "speed against the number of threads",
	Sweep: Sweep{Flag: "thread-counts", Help: "numbers of threads (default: doubling up to --threads)"},
	panels: func(e *setting, sweep []string) ([]runner.Panel, error) {
		if len(sweep) == 0 {
			for n := 1; n < e.Threads; n *= 2 {
				sweep = append(sweep, strconv.Itoa(n))
			}
			sweep = append(sweep, strconv.Itoa(e.Threads))
		}
		counts, err := runner.ParseThreads(sweep)
		var p runner.Panel
		for _, spec := range slices.Concat(e.onCPU(paperBit), e.onCPU(paperByte), e.onCPU(fastBytePreset), e.paperBaselines()[:2], []string{"memcpy"}) {
			for _, n := range counts {
				p.Cases = append(p.Cases, runner.Case{Role: wiki, Data: e.Data[wiki], Spec: spec, Threads: n})
			}
		}
		return []runner.Panel{p}, err
	},
}
