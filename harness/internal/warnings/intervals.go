package warnings

import (
	"fmt"

	"github.com/gompbench/gompbench/results"
)

const noisy = 0.15

func noise(timed []results.Record) string {
	shaky := results.Filter(timed, func(r *results.Record) bool { return r.Decompress.MBps.Spread() > noisy })
	if len(shaky) == 0 {
		return ""
	}
	return fmt.Sprintf("the machine was too noisy for %d of %d decompression speeds, whose intervals pass ±%.0f%%", len(shaky), len(timed), 100*noisy)
}
