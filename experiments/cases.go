package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/results"
)

// The cases that claims are built from. Each has all of the paper's settings.
var (
	byteCase = judge.InPaper(paper.Byte)
	bitCase  = judge.InPaper(paper.Bit)
	zlibCase = judge.InPaper(paper.Zlib.Adapter) // the C library; the one in Go is no substitute for it
)

var (
	needsGPU  = []results.Need{results.NeedsGPU}
	needsCard = []results.Need{results.NeedsGPU, results.NeedsPCIe}
)

// speedOver is the decompression speed of a divided by that of b.
func speedOver(a, b judge.Case) judge.Value { return judge.Over(metric.DecompressSpeed, a, b) }

// ratioLoss is the percent by which the ratio of a is below that of b.
func ratioLoss(a, b judge.Case) judge.Value { return judge.Over(metric.Ratio, a, b).PercentBelowOne() }

// overLink is the speed of a case divided by the peak speed of the link from its device to the host.
func overLink(c judge.Case) judge.Value {
	return judge.Formula(metric.DecompressSpeed, []judge.Case{c}, func(r []*results.Record) results.Estimate {
		if r[0].Device == nil {
			return results.Estimate{}
		}
		return metric.DecompressSpeed.Of(r[0]).Over(results.Exact(r[0].Device.LinkOut))
	})
}
