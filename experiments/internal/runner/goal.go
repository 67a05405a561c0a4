package runner

import (
	"slices"
	"time"

	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// precisionGoal keeps sampling until every interval is within the precision. If there is a baseline,
// it looks at the intervals of the relative speeds.
//
// Compression and decompression are judged separately. While any case is not precise enough, all the
// cases get more samples. If each stopped as soon as its own interval was narrow enough, it would
// often stop after a lucky run of similar samples.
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
	return harness.Goal{
		Limit:   t.method.timeLimit,
		Confirm: true,
		Unmet: func(records []results.Record) (compress, decompress []int) {
			records = t.complete(records)
			return unmet(records, metric.CompressSpeed), unmet(records, metric.DecompressSpeed)
		},
	}
}

// claimGoal spends the whole budget on the cases of the claims that noise leaves in doubt. It chooses
// those cases once per group, because stopping as soon as a verdict appeared would favour lucky results.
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
