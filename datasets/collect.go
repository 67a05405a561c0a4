package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/internal/base/suggest"
	"github.com/gompbench/gompbench/synth"
)

// generatedSize is the default size of generated data.
const generatedSize = 16 << 20

// Collect returns the data that each argument names: a file, all the files under a folder,
// standard input for "-", or a dataset. It takes the first limit bytes of each, if that is
// not 0, and copies streams to files in dir. skipped says which inputs were left out, and why.
// The only dataset that it downloads is enwik9-head; notes on that go to standard error.
func Collect(args []string, limit int64, dir string) (all []*Data, skipped []error, err error) {
	c := collector{limit: limit, seen: map[string]bool{}, dir: dir}
	for _, arg := range args {
		if err := c.add(arg); err != nil {
			return nil, nil, err
		}
	}
	if len(c.all) == 0 {
		noFiles := fmt.Errorf("there is no file to measure in %s", strings.Join(args, ", "))
		return nil, nil, cmp.Or(append(c.skipped, noFiles)...)
	}
	return c.all, c.skipped, nil
}

// Named is [Collect] for the name of a dataset, published or generated, and never of a file.
// Its error for an unknown name suggests the nearest dataset, or one of the names in alsoValid.
func Named(name string, limit int64, alsoValid []string) ([]*Data, error) {
	c := collector{limit: limit, seen: map[string]bool{}, alsoValid: alsoValid}
	err := c.addNamed(name)
	return c.all, err
}

type collector struct {
	limit   int64
	dir     string
	all     []*Data
	seen    map[string]bool // their names
	skipped []error

	alsoValid []string // names to suggest, besides those of the datasets
}

func (c *collector) add(arg string) error {
	info, err := os.Stat(arg)
	switch {
	case arg == "-":
		return c.keep(Spool(os.Stdin, "stdin", c.limit, c.dir))
	case errors.Is(err, fs.ErrNotExist):
		return c.addNamed(arg)
	case err != nil:
		return err
	case info.IsDir():
		return c.walk(arg, func(path string) string { return path })
	}
	return c.keep(Open(arg, c.limit, c.dir))
}

func (c *collector) keep(d *Data, err error) error {
	switch {
	case errors.Is(err, ErrEmpty):
		c.skipped = append(c.skipped, err)
	case err != nil:
		return err
	case !c.seen[d.Name]:
		c.seen[d.Name] = true
		c.all = append(c.all, d)
	}
	return nil
}

// walk follows links to files, but none to a folder, and so cannot loop.
func (c *collector) walk(root string, name func(path string) string) error {
	return filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			c.skipped = append(c.skipped, fmt.Errorf("%s is neither a file nor a link to one", path))
			return nil //nolint:nilerr // a broken link is reported as skipped
		}
		d, err := Open(path, c.limit, c.dir)
		if err == nil {
			d.Name = name(path)
		}
		return c.keep(d, err)
	})
}

func (c *collector) addNamed(name string) error {
	size := cmp.Or(c.limit, generatedSize)
	if role, ok := strings.CutSuffix(name, "-like"); ok && substitutes[role] != nil {
		return c.keep(StandIn(role, size), nil)
	}
	if text, ok := strings.CutPrefix(name, "nesting-"); ok {
		if depth, err := strconv.Atoi(text); err == nil && depth >= 1 && depth <= synth.MaxDepth {
			return c.keep(Nesting(depth, size), nil)
		}
	}
	s, err := Lookup(name)
	switch {
	case err != nil:
		return unknownError(name, c.alsoValid)
	case s.module != "":
		return c.keep(s.Get(context.Background(), c.limit, os.Stderr))
	case len(s.members) == 1:
		return c.keep(s.Open(c.limit))
	}
	if err := s.check(); err != nil {
		return err
	}
	return c.walk(s.Path(), func(path string) string { return name + "/" + filepath.Base(path) })
}

// unknownError returns the error for an unknown name. It suggests the nearest dataset, or one of others.
func unknownError(name string, others []string) error {
	known := []string{"wiki-like", "hollywood-like", "matrix-like"}
	listed := fmt.Sprintf("%s, %s, nesting-1 to nesting-%d", names(), strings.Join(known, ", "), synth.MaxDepth)
	for _, s := range catalog {
		known = append(known, s.Name)
	}
	for depth := range synth.MaxDepth {
		known = append(known, fmt.Sprint("nesting-", depth+1))
	}
	return fmt.Errorf("%s: no such file or folder, nor one of the datasets %s; the nearest name is %q",
		name, listed, suggest.Nearest(name, slices.Concat(known, others)))
}
