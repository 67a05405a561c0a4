package runner

import (
	"slices"
	"time"

	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// precisionGoal samples on until every interval is tight: the relative ones, if there is a baseline.
//
// While any case of a direction falls short, all of them go on. A case that stopped as soon as
// its own interval was tight would often have stopped on a lucky stretch.
func (t task) precisionGoal() harness.Goal {
	unmet := func(records []results.Record, speed metric.Metric) (all []int) {
		tight := true
		for i := range records {
			timing := speed.Timing(&records[i])
			if timing == nil {
				continue
			}
			e := timing.MBps
			if timing.Relative.Median > 0 {
				e = timing.Relative
			}
			all = append(all, i)
			tight = tight && e.High > 0 && e.Spread() <= t.method.precision
		}
		if tight {
			return nil
		}
		return all
	}
	return harness.Goal{Limit: t.method.timeLimit, Confirm: true, Unmet: func(records []results.Record) (compress, decompress []int) {
		records = t.complete(records)
		return unmet(records, metric.CompressSpeed), unmet(records, metric.DecompressSpeed)
	}}
}

// claimGoal gives the cases of each claim that noise leaves in doubt the whole budget. It decides
// once, since stopping as soon as a verdict appeared would favour the verdicts that chance gives.
func (t task) claimGoal(budget time.Duration) harness.Goal {
	if budget == 0 || t.method.sampling.Samples == 0 {
		return harness.Goal{}
	}
	var group string
	var compress, decompress []int
	return harness.Goal{Extra: budget, Unmet: func(records []results.Record) (_, _ []int) {
		if records[0].Group != group {
			group = records[0].Group
			compress, decompress = t.noisyCases(t.complete(records))
		}
		return compress, decompress
	}}
}

func (t task) noisyCases(records []results.Record) (compress, decompress []int) {
	for _, claim := range t.experiment.Claims {
		for _, noisy := range claim.Noisy(records) {
			i := slices.IndexFunc(records, func(r results.Record) bool { return r.Plan.Index == noisy.Plan.Index })
			if claim.Measure() == metric.Compression {
				compress = append(compress, i)
			} else {
				decompress = append(decompress, i)
			}
		}
	}
	return compress, decompress
}
