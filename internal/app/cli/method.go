package cli

import (
	"io"
	"os"
	"time"

	"github.com/spf13/pflag"
)

// methodFlags are those on sampling and comparing that figures, run and bench share.
type methodFlags struct {
	baseline                string
	precision               percentFlag
	timeLimit, compressTime time.Duration
	processes               int
	dryRun                  bool
}

func (m *methodFlags) add(f *pflag.FlagSet) {
	f.IntVar(&m.processes, "processes", 0, "spread the samples of a case over this many processes; an interval needs 3")
	f.StringVar(&m.baseline, "baseline", "", "also give each speed as a multiple of this `SPEC`'s, with a 95% interval")
	f.Var(&m.precision, "precision", "sample until each interval is within ± this, such as 3%")
	f.DurationVar(&m.timeLimit, "time-limit", 0, "with --precision: the longest time for the cases of one input (default 55s)")
	f.DurationVar(&m.compressTime, "compress-time", 0, "time a compressor that takes longer than this on only a part of the input")
	f.BoolVar(&m.dryRun, "dry-run", false, "list the cases and estimate the time, but measure nothing")
}

// dryRunOutput returns where a dry run lists its cases, or nil for a real run.
func (m *methodFlags) dryRunOutput() io.Writer {
	if m.dryRun {
		return os.Stdout
	}
	return nil
}
