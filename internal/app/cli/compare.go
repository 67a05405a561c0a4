package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/internal/base/table"
	"github.com/gompbench/gompbench/results"
)

func compare() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use: "compare A B", Short: "Say which differences between two runs are significant", Args: arguments(2, 2, "two results folders"),
		Example: "  gompbench compare results/reference results/latest",
		RunE: func(_ *cobra.Command, paths []string) error {
			before, err := load(paths[0])
			if err != nil {
				return err
			}
			after, err := load(paths[1])
			if err != nil {
				return err
			}
			changes, unpaired := harness.Compare(before, after)
			if unpaired == len(before)+len(after) {
				return errors.New("the runs have no case in common: none has the same experiment, input and SPEC")
			}
			if d := before[0].Machine.Difference(after[0].Machine); d != "" {
				fmt.Println(table.Printable("B is from " + d + "."))
			}
			t, significant := table.New("experiment", "dataset", "codec", ">threads", "measure", ">A", ">B", ">change", ">p", "significant"), 0
			for _, c := range changes {
				if c.Significant {
					significant++
				} else if !all {
					continue
				}
				threads := fmt.Sprint(c.Case.Threads)
				if c.ThreadsBefore != c.Case.Threads {
					threads = fmt.Sprint(c.ThreadsBefore, " to ", threads)
				}
				t.Add(c.Case.Experiment, c.Case.Dataset.Label(), c.Case.Codec, threads, c.Measure, results.Digits(c.Before), results.Digits(c.After),
					fmt.Sprintf("%+.1f%%", 100*(c.After/c.Before-1)), fmt.Sprintf("%.4f", c.P), map[bool]string{true: "yes", false: "no"}[c.Significant])
			}
			if significant > 0 || all {
				if err := t.WriteText(os.Stdout); err != nil {
					return err
				}
			}
			_, err = fmt.Printf("%d of %d differences are significant. %d records have no partner that succeeded.\n", significant, len(changes), unpaired)
			return err
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "also show the differences that are not significant")
	return cmd
}
