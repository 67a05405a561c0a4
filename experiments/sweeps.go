package experiments

import (
	"math"
	"slices"
	"strconv"

	"github.com/gompbench/gompbench/results"
)

// The sweeps that the paper's choices rest on, and that it does not plot.

var stalenessSweep = Experiment{
	Name: "staleness", Summary: "the ratio of LZ4 with DE against the minimal staleness",
	Sweep: Sweep{"stalenesses", "values of the minimal staleness", "64..8KiB"}, timing: nothing,
	panels: func(e *setting, values []string) ([]panel, error) {
		return e.onEach(bothRoles, false, with([]string{"lz4-de"}, "staleness", values...)...), nil
	},
	claims: []claim{{
		id: "best-staleness", statement: "Percent by which the ratio at a staleness of 1 KiB is below the best", paper: "0", roles: bothRoles, rule: atMost(0.1),
		value: func(ev *evidence) results.Estimate {
			series := ev.series((*results.Record).Ratio, ev.all("lz4-de"))
			return ratioLoss(ev.one("lz4-de", "staleness=1024"), &series[len(series)-1])
		},
	}},
}

func bitSweep(name, summary, param string, sweep Sweep) Experiment {
	return Experiment{Name: name, Summary: summary, Sweep: sweep, panels: func(e *setting, values []string) ([]panel, error) {
		return e.onEach(bothRoles, false, with(e.everywhere(paperBit, "none"), param, values...)...), nil
	}}
}

var (
	subBlockSweep = bitSweep("subblock", "Gompresso/Bit against the sub-block length", "subblock", Sweep{"sub-blocks", "sequences in a sub-block", "4,16,64,256"})
	codewordSweep = bitSweep("cwl", "Gompresso/Bit against the codeword limit", "cwl", Sweep{"cwls", "codeword limits, from 9 to 12", "9..12"})
	windowSweep   = bitSweep("window", "Gompresso/Bit against the window", "window", Sweep{"windows", "windows; a range doubles", "4KiB..64KiB"})
)

var baselineBlockSweep = Experiment{
	Name: "baseline-block", Summary: "the paper's baselines against their block size",
	Sweep: Sweep{"baseline-blocks", "block sizes of the baselines", "128KiB,512KiB,2MiB,8MiB"},
	panels: func(e *setting, sizes []string) ([]panel, error) {
		return e.onEach([]string{wiki}, false, with(e.paperBaselines(), "block", sizes...)...), nil
	},
	claims: []claim{{
		id: "best-baseline-block", statement: "Speed with 2 MiB blocks over that with the best other size, for the baseline that loses most", paper: "1",
		roles: []string{wiki}, rule: atLeast(0.9),
		value: func(ev *evidence) results.Estimate {
			worst := results.Exact(math.Inf(1))
			if len(ev.records) == 0 {
				ev.lacks("a baseline")
			}
			for _, group := range results.GroupBy(ev.records, func(r *results.Record) string { return r.Adapter }) {
				papers := speed(ev.one(group[0].Adapter, "block=2097152"))
				for _, other := range ev.series(byParam("block"), ev.all(group[0].Adapter)) {
					if other.Number("block") != 2<<20 {
						worst = lesser(worst, papers.Over(speed(&other)))
					}
				}
				if group[0].Dataset.Size < 4<<20 {
					ev.lacks("an input of several 2 MiB blocks")
				}
			}
			return worst
		},
	}},
}

// paperBaselines returns the paper's four, each from its C library if that is present.
func (e *setting) paperBaselines() (specs []string) {
	for _, choices := range [][]string{{"zlib-c", "zlib"}, {"lz4-c", "lz4"}, {"snappy"}, {"zstd", "zstd-go"}} {
		specs = append(specs, e.available(choices...)[0])
	}
	return specs
}

var threadSweep = Experiment{
	Name: "threads", Summary: "speed against the number of threads",
	Sweep: Sweep{Flag: "thread-counts", Help: "numbers of threads (default: doubling up to --threads)"},
	panels: func(e *setting, sweep []string) ([]panel, error) {
		if len(sweep) == 0 {
			for n := 1; n < e.Threads; n *= 2 {
				sweep = append(sweep, strconv.Itoa(n))
			}
			sweep = append(sweep, strconv.Itoa(e.Threads))
		}
		counts, err := parseThreads(sweep)
		var p panel
		for _, spec := range slices.Concat(e.onCPU(paperBit), e.onCPU(paperByte), e.onCPU(fastBytePreset), e.paperBaselines()[:2], []string{"memcpy"}) {
			for _, n := range counts {
				p.cases = append(p.cases, plannedCase{role: wiki, data: e.data[wiki], spec: spec, threads: n})
			}
		}
		return []panel{p}, err
	},
}
