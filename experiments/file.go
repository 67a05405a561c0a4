package experiments

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/spectext"
)

// Open reads a user's experiment from a TOML file, and adds the plug-ins and commands that it names.
// docs/experiments.md describes the file.
func Open(path string) (Experiment, error) {
	content, err := readAtMost(path, declaration.MaxSize+1)
	if err != nil {
		return Experiment{}, err
	}
	f, err := declaration.Parse(path, content)
	if err != nil {
		return Experiment{}, err
	}
	if isReserved(f.Name) {
		return Experiment{}, f.Errorf("name",
			"%q is reserved for gompbench's own results; choose another name, such as %q", f.Name, "my-"+f.Name)
	}
	dir := filepath.Dir(path)
	for i, plugin := range f.Plugins {
		if err := loadOnce(dir, plugin); err != nil {
			return Experiment{}, f.Errorf(declaration.Key("plugins").Index(i), "%w", err)
		}
	}
	for i, text := range f.Commands {
		if err := codecs.AddCommand(codecs.Command{Text: text, Dir: dir}); err != nil {
			return Experiment{}, f.Errorf(declaration.Key("commands").Index(i), "%w", err)
		}
	}
	for i, text := range f.Codecs {
		f.Codecs[i] = withPathsFrom(dir, text)
	}
	f.Baseline = withPathsFrom(dir, f.Baseline)
	var data []runner.Source
	for _, name := range f.Data {
		data = append(data, sourceOf(name, dir, f))
	}
	grids := func(e setting, _ []string) ([]runner.Grid, error) { return e.gridsOf(f, data, f.Codecs) }
	return Experiment{Name: f.Name, Summary: f.Summary, grids: grids, claims: claimsOf(f), file: f}, nil
}

// withPathsFrom returns a SPEC in which the relative paths of file parameters start at dir.
func withPathsFrom(dir, text string) string {
	spec, adapters := spectext.Split(text), codecs.All()
	if i := slices.IndexFunc(adapters, func(a *codecs.Adapter) bool { return a.Name == spec.Name }); i >= 0 {
		adapters = adapters[i : i+1] // otherwise it is a group, and the key may be any codec's
	}
	for i, set := range spec.Settings {
		takesFile := func(a *codecs.Adapter) bool {
			return slices.ContainsFunc(a.Params, func(p codecs.Param) bool { return p.File && p.Name == set.Key })
		}
		if set.Value != "" && !filepath.IsAbs(set.Value) && slices.ContainsFunc(adapters, takesFile) {
			spec.Settings[i].Value = filepath.Join(dir, set.Value)
		}
	}
	return spec.String()
}

func readAtMost(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, limit))
}

// isReserved reports whether a user's experiment with this name would overwrite gompbench's own
// results. The names of the built-in files are allowed, so that a copy of one runs unchanged.
func isReserved(name string) bool {
	isBuiltIn := slices.ContainsFunc(All(), func(x Experiment) bool { return x.Name == name })
	inGo := isBuiltIn && declaration.Named(name) == nil
	return inGo || slices.Contains([]string{"bench", "claims", "fig02", "speed-ratio", "load-time"}, name)
}

// loadOnce loads a plug-in, unless a flag or another file has already loaded it.
func loadOnce(dir, path string) error {
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	wanted, _ := os.Stat(path) // LoadPlugin reports a failure
	for _, a := range codecs.All() {
		if loaded, err := os.Stat(a.Plugin()); err == nil && os.SameFile(wanted, loaded) {
			return nil
		}
	}
	return codecs.LoadPlugin(path)
}

// sourceOf reads an entry of the key data. The names wiki, matrix and nesting-N take precedence over
// files with those names. Such a file can be written as ./wiki.
func sourceOf(name, dir string, f *declaration.File) runner.Source {
	if name == wiki || name == matrix {
		return runner.Source{Role: name, Size: f.Size}
	}
	if digits, isNesting := strings.CutPrefix(name, "nesting-"); isNesting {
		if depth, err := strconv.Atoi(digits); err == nil && depth >= 1 && depth <= 32 {
			return runner.Source{Depth: depth, Size: f.Size}
		}
	}
	return runner.Source{Name: name, Dir: dir, Size: f.Size, Join: f.Join}
}

// builtIn returns the experiment of an embedded file. The flag of its sweep, if it has one,
// replaces the values that the file gives the parameter key.
func builtIn(name, key string, sweep Sweep, claims ...judge.Claim) Experiment {
	f := declaration.Named(name)
	spec := spectext.Split(f.Codecs[0])
	for _, s := range spec.Settings {
		if s.Key == key {
			sweep.Default = strings.ReplaceAll(s.Value, "/", ",")
		}
	}
	var data []runner.Source
	for _, name := range f.Data {
		data = append(data, sourceOf(name, "", f))
	}
	grids := func(e setting, values []string) ([]runner.Grid, error) {
		specs := f.Codecs
		if key != "" {
			specs = with(specs, key, values...)
			if _, err := e.Expand(specs); err != nil {
				return nil, fmt.Errorf("--%s: %w", sweep.Flag, err)
			}
		}
		return e.gridsOf(f, data, specs)
	}
	return Experiment{Name: name, Summary: f.Summary, Sweep: sweep, grids: grids, claims: claims}
}

// gridsOf returns the single grid that a file declares. Its errors give the line in the file.
func (e setting) gridsOf(f *declaration.File, data []runner.Source, specs []string) ([]runner.Grid, error) {
	g := runner.Grid{Data: data, Measure: f.Measure, Interleave: f.Interleave}
	for i, text := range specs {
		expanded, err := e.Expand([]string{text})
		if err == nil && len(g.Codecs)+len(expanded) > 10*runner.MaxCases {
			err = fmt.Errorf("the grid has more than the limit of %d cases; sweep fewer values, or split the file",
				runner.MaxCases)
		}
		if err != nil {
			return nil, f.Errorf(declaration.Key("codecs").Index(i), "%w", err)
		}
		for _, spec := range expanded {
			g.Codecs = append(g.Codecs, e.place(spec, f.Transfers)...)
		}
	}
	if len(g.Codecs) == 0 {
		return nil, f.Errorf("codecs", "none of these codecs is available here; gompbench list shows those that are")
	}
	if _, err := runner.ParseBaseline(f.Baseline); err != nil {
		return nil, f.Errorf("baseline", "%w", err)
	}
	if len(f.Threads) == 0 {
		return []runner.Grid{g}, nil
	}
	threads, err := runner.ParseThreads(f.Threads)
	if err != nil {
		return nil, f.Errorf("threads", "%w", err)
	}
	if e.ThreadsAreGiven {
		e.Note("--threads does not apply to %s, because its file has the key threads", f.Name)
	}
	g.Threads = threads
	return []runner.Grid{g}, nil
}

// place returns a Gompresso SPEC once for each of the run's back ends. The SPEC of another codec, or
// one that already chooses a back end, is returned unchanged.
func (e setting) place(spec codecs.Spec, transfers []string) []string {
	text := spec.String()
	switch {
	case !paper.IsGompresso(spec.Adapter().Name) || spectext.Split(text).Sets("backend"):
		return []string{text}
	case len(transfers) > 0:
		return e.everywhere(text, transfers...)
	case e.Backend == "opencl":
		e.Note(`the file's cases run on the CPU; to run them on the OpenCL device, add transfers = ["none"] to it`)
	}
	return e.alwaysOnCPU([]string{text})
}

func claimsOf(f *declaration.File) (claims []judge.Claim) {
	for _, c := range f.Claims {
		value := judge.Of(c.Value, runner.Selection(f, c.Of))
		if c.Over != nil {
			value = judge.Over(c.Value, runner.Selection(f, c.Of), runner.Selection(f, c.Over))
		}
		rule := judge.Between(c.AtLeast, c.AtMost)
		claims = append(claims, judge.Claim{ID: c.ID, Statement: c.Statement, Rule: rule, Value: value})
	}
	return claims
}
