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
	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/internal/base/table"
	"github.com/gompbench/gompbench/plots"
	"github.com/gompbench/gompbench/results"
)

func (a *app) bench() *cobra.Command {
	var (
		b      = experiments.Bench{Log: os.Stderr}
		out    folders
		size   bytesize.Flag
		format string
		method methodFlags
	)
	cmd := &cobra.Command{
		Use: "bench PATH...", Short: "Measure codecs on your own data",
		Long: `Bench measures codecs on files, folders, standard input (-) and data sets (see data).

A SPEC is name[:key=value]...; gompbench list shows the names and keys. A value may be a
range (1..9; sizes double) or several (sc/mrr). The groups all, paper and baselines stand
for several codecs.`,
		Example: `  gompbench bench --codecs lz4,zstd:level=1..9 big.xml
  gompbench bench --codecs snappy,zstd --baseline lz4 --precision 3% big.xml
  gompbench bench --codecs all --threads 1,4 --format csv silesia
  gompbench bench --codecs zstd:block=64KiB..4MiB --plots figures logs/
  xz -dc dump.xz | gompbench bench --size 200MB -`,
		Args: arguments(1, math.MaxInt, "files, folders, data sets, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error {
			write, err := results.Writer(format)
			if err != nil {
				return err
			}
			if b.Targets && format != "table" && format != "markdown" {
				return errors.New("--targets prints a table or markdown")
			} else if b.Targets {
				if write = targetWriter(format); !cmd.Flags().Changed("codecs") {
					b.Codecs = everyAddedLevel()
				}
			}
			b.Inputs, b.Size = args, int64(size)
			b.Baseline, b.Precision, b.TimeLimit = method.baseline, float64(method.precision), method.timeLimit
			b.Sampling.Processes, b.Sampling.CompressTime, b.DryRun = method.processes, method.compressTime, method.dryRunOutput()
			adjustDefaults(&b, cmd.Flags())
			if method.dryRun {
				_, err := a.runBench(b, folders{})
				return err
			}
			a.rows.begin(out.results, func(records []results.Record) error {
				warn(harness.Warnings(results.Filter(records, func(r *results.Record) bool { return !r.IsTotal() })))
				return write(os.Stdout, records)
			})
			records, err := a.runBench(b, out)
			if err := cmp.Or(err, a.rows.end()); err != nil || out.plots == "" {
				return cmp.Or(err, failures(records))
			}
			return cmp.Or(drawBench(records, out.plots), failures(records))
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringSliceVar(&b.Codecs, "codecs", []string{"all"}, "the `SPECs`, between commas")
	f.StringSliceVar(&b.Threads, "threads", []string{"1"}, "`counts` of threads, such as 1,2,4 or 1..8")
	f.StringVar(&format, "format", "table", "table, csv, json, markdown or benchfmt")
	f.Var(&size, "size", "take only this much from the start of each input")
	f.StringVar(&out.plots, "plots", "", "draw speed against ratio, and load time against bandwidth, into `DIR`")
	f.StringVar(&out.results, "results", "", "save the records in `DIR`, for compare and plot")
	f.IntVar(&b.Sampling.Samples, "samples", 10, "samples of decompression; an interval needs 3")
	f.IntVar(&b.Sampling.CompressSamples, "compress-samples", 5, "samples of compression, at most --samples; 0 leaves it untimed")
	f.DurationVar(&b.Sampling.SampleTime, "sample-time", 30*time.Millisecond, "least length of a sample")
	method.add(f)
	f.BoolVar(&b.NoMemcpy, "no-memcpy", false, "leave out the row for a plain copy")
	f.BoolVar(&b.Targets, "targets", false, "hold Gompresso against its targets, and against --codecs or else the added codecs")
	a.timeoutFlag(cmd)
	complete(cmd, "format", "table", "csv", "json", "markdown", "benchfmt")
	completeCodecs(cmd)
	return cmd
}

// adjustDefaults suits the sampling flags that were not given to those that were.
func adjustDefaults(b *experiments.Bench, flags *pflag.FlagSet) {
	// Noise averages out faster over many short samples, whose partners in a round are also nearer.
	const preciseSamples, preciseSampleTime = 40, 10 * time.Millisecond
	s := &b.Sampling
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
}

func (a *app) runBench(b experiments.Bench, out folders) ([]results.Record, error) {
	h, err := a.harness()
	if err = cmp.Or(err, writable(out.results, out.plots)); err != nil {
		return nil, err
	}
	b.Sampling.CompressSamples = max(min(b.Sampling.CompressSamples, b.Sampling.Samples), 0)
	b.Done = a.rows.update
	return b.Run(h)
}

func drawBench(records []results.Record, dir string) error {
	names, err := plots.DrawBench(records, dir)
	if err == nil {
		warn(plots.Warnings(records))
		fmt.Fprintf(os.Stderr, "Figures in %s: %s\n", dir, strings.Join(names, " "))
	}
	return err
}

// everyAddedLevel returns a SPEC for each added codec, which sweeps its parameter "level" if it has one.
func everyAddedLevel() (specs []string) {
	const most = 24
	for _, a := range codecs.All() {
		if !a.Added() {
			continue
		}
		spec := a.Name
		for _, p := range a.Params {
			if p.Name == "level" && p.Max-p.Min < most {
				spec += ":level=" + p.Values()
			}
		}
		specs = append(specs, spec)
	}
	return specs
}

// targetWriter writes the cases, and then the targets.
func targetWriter(format string) func(io.Writer, []results.Record) error {
	return func(w io.Writer, records []results.Record) error {
		records = results.Filter(records, func(r *results.Record) bool { return !r.IsTotal() })
		t := table.New("dataset", "codec", "measure", "over", ">ours", ">target", "met", "95% interval")
		for _, target := range experiments.Targets(records) {
			var ours, interval string
			if target.Ours > 0 {
				ours = fmt.Sprintf("%.2f", target.Ours)
			}
			if target.High > target.Low {
				interval = fmt.Sprintf("%.2f to %.2f", target.Low, target.High)
			}
			t.Add(target.Dataset, target.Codec, target.Measure, strings.Join(target.Baselines, ", "),
				ours, fmt.Sprintf("%.2f", target.Least), isMet(target), interval)
		}
		cases, _ := results.Writer(format) // it is one of the two
		if err := cases(w, records); err != nil {
			return err
		}
		if fmt.Fprintln(w); format == "markdown" {
			return t.WriteMarkdown(w)
		}
		return t.WriteText(w)
	}
}

// isMet gives a firm answer only if the whole interval is on one side of the target.
func isMet(t experiments.Target) string {
	switch {
	case t.Ours == 0:
		return "not measured"
	case t.Low >= t.Least:
		return "yes"
	case t.High > 0 && t.High < t.Least:
		return "no"
	}
	return "unclear"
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
