package runner

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/suggest"
	"github.com/gompbench/gompbench/results"
)

// wrap names the experiment in an error, unless that already names its file.
func (x Experiment) wrap(err error) error {
	if x.File != nil {
		return err
	}
	return fmt.Errorf("%s: %w", x.Name, err)
}

// atLine adds the line and the name of a key to an error, if the experiment is from a user's file.
func (x Experiment) atLine(key declaration.Key, err error) error {
	if x.File == nil {
		return err
	}
	return x.File.Errorf(key, "%w", err)
}

func (x Experiment) atDataLine(index int, err error) error {
	return x.atLine(declaration.Key("data").Index(index), err)
}

// Selection returns the case that a claim in the file selects with these factors. If the file also runs
// its cases on a device, that is the case on the CPU, unless the factors name the device's.
func Selection(f *declaration.File, factors factor.Set) judge.Case {
	return judge.Selected(factors, len(f.Transfers) > 0 && !namesDevice(factors))
}

func namesDevice(factors factor.Set) bool {
	_, transfer := factors["transfer"]
	return transfer || factors["backend"].Text == "opencl"
}

// A fileChecker checks the plots and the claims of a user's file against the cases of its grid.
type fileChecker struct {
	*declaration.File
	cases  []results.Record
	values map[factor.Name][]string // the values of each factor, as a user would write them
}

func (x Experiment) checkFile(tasks []task) (err error) {
	c := fileChecker{File: x.File, values: map[factor.Name][]string{}}
	for _, t := range tasks {
		for _, planned := range t.cases {
			if !planned.baselineOnly {
				c.add(planned.record())
			}
		}
	}
	for _, p := range c.Plots {
		err = cmp.Or(err, c.checkPlot(p))
	}
	for _, claim := range c.Claims {
		err = cmp.Or(err, c.checkSelection(claim.Key.Child("of"), claim.Of, claim.Value))
		if claim.Over != nil {
			err = cmp.Or(err, c.checkSelection(claim.Key.Child("over"), claim.Over, claim.Value))
		}
	}
	return err
}

func (c *fileChecker) add(r results.Record) {
	c.cases = append(c.cases, r)
	for name, value := range factor.Of(&r) {
		if text := name.Format(value); !slices.Contains(c.values[name], text) {
			c.values[name] = append(c.values[name], text)
		}
	}
}

// isOfAbsentDevice reports whether a factor may be missing only because this machine has no device.
// A file that mentions such a factor is accepted, so that it also runs on a machine without a GPU.
func (c *fileChecker) isOfAbsentDevice(name factor.Name) bool {
	return len(c.Transfers) > 0 && c.values["transfer"] == nil && (name == "transfer" || name == "backend")
}

func (c *fileChecker) checkFactor(key declaration.Key, name factor.Name, alsoValid ...string) error {
	if name == "" || c.values[name] != nil || c.isOfAbsentDevice(name) {
		return nil
	}
	var valid []string
	for known := range c.values {
		valid = append(valid, string(known))
	}
	slices.Sort(valid)
	return c.Errorf(key, "no case has a factor %q; %s", name, suggest.Advice(string(name), append(valid, alsoValid...)))
}

func (c *fileChecker) checkValues(key declaration.Key, factors factor.Set) error {
	for _, name := range factors.Names() {
		at, text := key.Child(string(name)), name.Format(factors[name])
		if err := c.checkFactor(at, name); err != nil {
			return err
		}
		hasValue := func(r results.Record) bool { return factor.Of(&r).Includes(factor.Set{name: factors[name]}) }
		if !slices.ContainsFunc(c.cases, hasValue) && !c.isOfAbsentDevice(name) {
			return c.Errorf(at, "no case has the value %q; %s", text, suggest.Advice(text, c.values[name]))
		}
	}
	return nil
}

func (c *fileChecker) checkPlot(p declaration.Plot) error {
	return cmp.Or(
		c.checkFactor(p.Key.Child("x"), p.X, declaration.MetricNames()...),
		c.checkFactor(p.Key.Child("series"), p.Series),
		c.checkFactor(p.Key.Child("facet"), p.Facet),
		c.checkValues(p.Key.Child("where"), p.Where),
	)
}

// checkSelection checks that the factors of a claim name exactly one case.
func (c *fileChecker) checkSelection(key declaration.Key, factors factor.Set, m metric.Metric) error {
	if err := c.checkValues(key, factors); err != nil {
		return err
	}
	matches := results.Filter(c.cases, Selection(c.File, factors).Matches)
	switch {
	case len(matches) == 0 && namesDevice(factors) && c.isOfAbsentDevice("transfer"):
		return nil // the verdict will say that the case was not run
	case len(matches) == 0:
		return c.Errorf(key, "no case has all of %s; choose a combination that is in the grid", factors)
	case len(matches) > 1:
		sets := make([]factor.Set, len(matches))
		for i := range matches {
			sets[i] = factor.Of(&matches[i])
		}
		return c.Errorf(key, "a claim needs one case, but %d have these factors; "+
			"they differ in %v, so add those factors to choose one", len(matches), factor.Varying(sets))
	case m.Needs == metric.Counts && !paper.IsGompresso(matches[0].Adapter):
		return c.Errorf(key, "only Gompresso has counts such as %s, but this case is %s; "+
			"choose another metric or a Gompresso case", m.Name, matches[0].Codec)
	}
	return nil
}

// joinComparedTasks joins two tasks if a claim compares timings from both, so that their samples
// are interleaved and can be paired by round.
func (x Experiment) joinComparedTasks(tasks []task) []task {
	taskOf := func(c judge.Case) int {
		return slices.IndexFunc(tasks, func(t task) bool {
			return slices.ContainsFunc(t.cases, func(planned Case) bool {
				return !planned.baselineOnly && c.Matches(new(planned.record()))
			})
		})
	}
	for _, claim := range x.Claims {
		cases := claim.Value.Cases()
		a, b := taskOf(cases[0]), taskOf(cases[len(cases)-1])
		first, second := min(a, b), max(a, b)
		if claim.Value.IsTimed() && first >= 0 && first != second {
			tasks[first].cases = append(tasks[first].cases, tasks[second].cases...)
			tasks[first].group += " + " + tasks[second].group
			tasks = slices.Delete(tasks, second, second+1)
		}
	}
	return tasks
}
