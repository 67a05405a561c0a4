package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/app/saved"
	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/results"
)

// benchFlags are the flags of bench, most of which set the Bench directly.
type benchFlags struct {
	experiments.Bench
	out    folders
	size   bytesize.Flag
	table  tableFlags
	method methodFlags
	append bool
}

func (a *app) bench() *cobra.Command {
	b := benchFlags{Bench: experiments.Bench{Log: os.Stderr}}
	cmd := &cobra.Command{
		Use: "bench PATH...", Short: "Measure codecs on your own data",
		Long: `Bench measures codecs on files, folders, standard input (-) and data sets (see data).

A SPEC is name[:key=value]...; gompbench list shows the names and keys. A value may be a
range (1..9; sizes double) or several (sc/mrr). The groups all, paper and baselines stand
for several codecs.`,
		Example: `  gompbench bench --codecs lz4,zstd:level=1..9 big.xml
  gompbench bench --codecs snappy,zstd --baseline lz4 --precision 3% big.xml
  gompbench bench --codecs all --threads 1,4 --format csv silesia
  gompbench bench --codecs zstd:block=64KiB..4MiB --join --plots figures logs/
  xz -dc dump.xz | gompbench bench --size 200MB -`,
		Args: arguments(1, math.MaxInt, "files, folders, data sets, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error {
			b.complete(args, cmd.Flags())
			return a.runBench(&b)
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringSliceVar(&b.Codecs, "codecs", []string{"all"}, "the `SPECs`, between commas")
	f.StringSliceVar(&b.Threads, "threads", []string{"1"}, "`counts` of threads, such as 1,2,4 or 1..8")
	f.BoolVar(&b.Join, "join", false, "measure all the files as one input, in which no block spans two files")
	f.Var(&b.size, "size", "take only this much from the start of each input")
	b.table.add(cmd)
	f.StringVar(&b.out.plots, "plots", "", "draw speed against ratio, and load time, into `DIR`: the total and up to 20 inputs")
	f.Var(&b.out.style, "style", styleHelp)
	f.StringVar(&b.out.results, "results", "", "save the records in `DIR`, for table, plot and compare")
	f.BoolVar(&b.append, "append", false, "add to the records that are saved in --results, instead of replacing them")
	f.IntVar(&b.Sampling.Samples, "samples", 10, "samples of decompression; an interval needs 3")
	f.IntVar(&b.Sampling.CompressSamples, "compress-samples", 5, "samples of compression, at most --samples; 0 leaves it untimed")
	f.DurationVar(&b.Sampling.SampleTime, "sample-time", 30*time.Millisecond, "least length of a sample")
	b.method.add(f)
	f.BoolVar(&b.NoMemcpy, "no-memcpy", false, "leave out the row for a plain copy")
	f.BoolVar(&b.Targets, "targets", false, "hold Gompresso against its targets, and against --codecs or else the added codecs")
	a.timeoutFlag(cmd)
	completeCodecs(cmd)
	return cmd
}

// complete moves the other flags into the Bench, and suits those that were not given to those that were.
func (b *benchFlags) complete(inputs []string, flags *pflag.FlagSet) {
	m, s := b.method, &b.Sampling
	b.Inputs, b.Size, b.Outputs = inputs, int64(b.size), []string{b.out.results, b.out.plots}
	b.Baseline, b.Precision, b.TimeLimit, b.DryRun = m.baseline, float64(m.precision), m.timeLimit, m.dryRunOutput()
	s.Processes, s.CompressTime = m.processes, m.compressTime
	if b.Targets && !flags.Changed("codecs") {
		b.Codecs = everyAddedLevel()
	}
	// Noise averages out faster over many short samples, whose partners in a round are also nearer.
	const preciseSamples, preciseSampleTime = 40, 10 * time.Millisecond
	if b.Precision > 0 && !flags.Changed("samples") {
		s.Samples = preciseSamples
	}
	if b.Precision > 0 && !flags.Changed("sample-time") {
		s.SampleTime = preciseSampleTime
	}
	if !flags.Changed("samples") {
		s.Samples = max(s.Samples, s.Processes)
	}
	if !flags.Changed("compress-samples") {
		s.CompressSamples = max(s.CompressSamples, s.Processes)
	}
	s.CompressSamples = max(min(s.CompressSamples, s.Samples), 0)
}

func (a *app) runBench(b *benchFlags) error {
	write, err := b.writer()
	if err != nil {
		return err
	}
	h, err := a.harness()
	if err != nil {
		return err
	}
	if b.DryRun != nil {
		_, err := b.Run(h)
		return err
	}
	folder, err := b.openResults()
	if err != nil {
		return err
	}
	printRows := b.table.sorted(write)
	a.rows.begin(folder, func(records []results.Record) error {
		noteReplaced(folder)
		warn(harness.Warnings(results.Filter(records, func(r *results.Record) bool { return !r.IsTotal() })))
		if b.append && len(folder.Earlier()) > 0 {
			warnOfSeveralRuns(records, true)
		}
		return printRows(records)
	})
	b.Done = a.rows.update
	fresh, err := b.Run(h)
	if err = cmp.Or(err, a.rows.end()); err == nil && b.out.plots != "" {
		err = drawBench(a.rows.all(), b.out)
	}
	return cmp.Or(err, failures(fresh))
}

func (b *benchFlags) writer() (func(io.Writer, []results.Record) error, error) {
	write, err := results.Writer(b.table.format)
	switch {
	case err != nil || !b.Targets:
		return write, err
	case !b.table.isForReaders():
		return nil, errors.New("--targets prints only with --format table or markdown")
	}
	return targetWriter(b.table.format), nil
}

// openResults returns nil if the records are not to be saved.
func (b *benchFlags) openResults() (*saved.Folder, error) {
	switch err := writable(b.out.results, b.out.plots); {
	case err != nil:
		return nil, err
	case b.out.results == "" && b.append:
		return nil, errors.New("--append needs --results DIR, the folder to add to")
	case b.out.results == "":
		return nil, nil
	case !b.append:
		return saved.Open(b.out.results), nil
	}
	folder, err := saved.OpenToAppend(b.out.results)
	if err != nil {
		return nil, err
	}
	here := harness.ThisMachine()
	for _, r := range folder.Earlier() {
		if r.Machine.CPU != here.CPU || r.Machine.System != here.System {
			return nil, fmt.Errorf("cannot append: %s is from %s; save this run in another folder, and join the two with merge --mixed",
				b.out.results, here.Difference(r.Machine))
		}
	}
	return folder, nil
}

// completeCodecs completes the last name in the list of --codecs.
func completeCodecs(cmd *cobra.Command) {
	_ = cmd.RegisterFlagCompletionFunc("codecs", func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		before := typed[:strings.LastIndex(typed, ",")+1]
		choices := []string{before + "all", before + "paper", before + "baselines"}
		for _, a := range codecs.All() {
			choices = append(choices, before+a.Name)
		}
		return choices, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	})
}
