package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/internal/base/bytesize"
)

// SizeOf returns how much of a role's data the run takes.
func (e *Setting) SizeOf(role string) int64 { return cmp.Or(e.Size, profiles[e.Profile].sizes[role]) }

// standInSize is the size of the stand-in for a role.
func (e *Setting) standInSize(role string) int64 {
	if e.Profile == "quick" && role == Matrix {
		return cmp.Or(e.Size, 8<<20)
	}
	return e.SizeOf(role)
}

func (e *Setting) standIn(role string) *datasets.Data {
	return datasets.StandIn(map[string]string{Wiki: "wiki", Matrix: "hollywood"}[role], e.standInSize(role))
}

// wikiHead is small enough for every profile to fetch.
const wikiHead = "enwik9-head"

// published are the data sets that can play each role, the paper's first and then by size.
var published = map[string][]string{Wiki: {"enwik9", "enwik8", wikiHead}, Matrix: {"hollywood-2009"}}

// findData finds the data of a role. If none is given, it takes the most real data that is
// at hand, or else a stand-in; only profile paper downloads the large sets.
func (e *Setting) findData(ctx context.Context, role, given string) (*datasets.Data, error) {
	limit := e.SizeOf(role)
	if e.Profile == "paper" {
		limit = e.Size
	}
	switch {
	case given == "generated":
		return e.standIn(role), nil
	case given != "":
		return e.givenData(role, given, limit)
	}
	for _, name := range published[role] {
		source, err := datasets.Lookup(name)
		if err != nil {
			return nil, err
		}
		var d *datasets.Data
		switch {
		case e.Profile == "paper" || name == wikiHead:
			d, err = source.Get(ctx, limit, e.Log)
		case source.Cached():
			d, err = source.Open(limit)
		default:
			continue
		}
		switch {
		case err == nil:
			return e.named(d), nil
		case errors.Is(err, datasets.ErrDamaged), name == wikiHead && ctx.Err() == nil:
			e.Note("%v", err)
		default:
			return nil, err
		}
	}
	advice := "for the paper's, run gompbench data fetch " + published[role][0]
	if role == Wiki {
		advice += " (or " + wikiHead + " for its first 10 MB), or give a file with --wiki"
	}
	e.Note("the %s data is generated; %s", role, advice)
	return e.standIn(role), nil
}

// givenData opens the file or the data set that a flag names.
func (e *Setting) givenData(role, given string, limit int64) (*datasets.Data, error) {
	found, _, err := datasets.Collect([]string{given}, limit, e.Dir)
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", role, err)
	}
	if info, err := os.Stat(given); len(found) > 1 || err == nil && info.IsDir() {
		return nil, fmt.Errorf("--%s: %s is a folder, and a file is needed", role, given)
	}
	found[0].Name = filepath.Base(found[0].Name)
	return e.named(found[0]), nil // a file is not identified yet, and so keeps its name
}

// named calls a head after the set that it starts, so that its record does not depend on
// which cache entry it is from.
func (e *Setting) named(d *datasets.Data) *datasets.Data {
	if d.Of == "" || d.Paper {
		return d
	}
	if d.Size < e.Size {
		e.Note("%s has only %s; for more, run gompbench data fetch %s", d.Name, bytesize.Approximate(d.Size), d.Of)
	}
	d.Name = "head of " + d.Of
	return d
}
