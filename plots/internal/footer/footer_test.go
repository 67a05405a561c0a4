package footer

import (
	"strings"
	"testing"

	"github.com/gompbench/gompbench/plots/internal/plottest"
	"github.com/gompbench/gompbench/results"
)

func TestTheFooterSaysHowTheTimingsWereSampled(t *testing.T) {
	old := plottest.Record("zstd", 3)
	current := old
	current.Compress, current.Decompress = plottest.Timing(100), plottest.Timing(900)
	partly := current
	partly.Compress, partly.Decompress = plottest.Timing(1), nil
	partly.Compress.Size = 1e6
	for _, c := range []struct {
		record results.Record
		want   map[string]int
	}{
		{old, map[string]int{"medians of 5 samples in 1 process, too few for intervals": 1, "medians of 3 samples": 1}},
		{current, map[string]int{"from 12 samples in 4 processes, with 95% intervals.": 1, "median": 0, "part": 0}},
		{partly, map[string]int{"only a part of the input: the first 1.00 MB (zstd).": 1, "Counted": 0}},
	} {
		plottest.WantCounts(t, strings.Join(Notes([]results.Record{c.record}), "\n"), c.want)
	}
}
