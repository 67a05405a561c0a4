package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/internal/base/table"
)

func data() *cobra.Command {
	cmd := &cobra.Command{
		Use: "data", Short: "Show and fetch the real data sets", Args: arguments(0, 0, "the subcommand fetch, or nothing"),
		RunE: func(*cobra.Command, []string) error {
			t := table.New("data set", "cached", "credit")
			for _, s := range datasets.Sources() {
				t.Add(s.Name, map[bool]string{true: "yes", false: "no"}[s.Cached()], s.Credit)
			}
			defer fmt.Printf("\nThe cache is %s (set GOMPBENCH_CACHE to move it).\nGenerated, for bench: wiki-like, hollywood-like, matrix-like, nesting-1 to nesting-32.\n", datasets.CacheDir())
			return t.WriteText(os.Stdout)
		},
	}
	cmd.AddCommand(fetch())
	return cmd
}

func fetch() *cobra.Command {
	var archive string
	cmd := &cobra.Command{
		Use: "fetch [NAME...]", Short: "Download data sets into the cache (default: all)",
		Example: `  gompbench data fetch enwik9 hollywood-2009
  gompbench data fetch enwik9-head   # 10 MB, through the go command
  gompbench data fetch silesia --archive Downloads/silesia.zip`,
	}
	for _, s := range datasets.Sources() {
		cmd.ValidArgs = append(cmd.ValidArgs, s.Name)
	}
	cmd.RunE = func(cmd *cobra.Command, names []string) (failed error) {
		if archive != "" && len(names) != 1 {
			return errors.New("--archive goes with the name of one data set")
		} else if len(names) == 0 {
			names = cmd.ValidArgs
		}
		sources := make([]datasets.Source, len(names))
		for i, name := range names {
			if sources[i], failed = datasets.Lookup(name); failed != nil {
				return failed
			}
		}
		for _, s := range sources {
			var err error
			if archive == "" {
				err = s.Fetch(cmd.Context(), os.Stderr)
			} else if err = s.Import(archive); err != nil {
				err = fmt.Errorf("%s: %w", archive, err)
			}
			if failed = errors.Join(failed, err); err == nil {
				fmt.Printf("%s is at %s\n", s.Name, s.Path())
			}
		}
		return failed
	}
	cmd.Flags().StringVar(&archive, "archive", "", "take the archive `FILE`, downloaded by hand")
	return cmd
}
