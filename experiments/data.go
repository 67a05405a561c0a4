package experiments

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/gompbench/gompbench/datasets"
)

func (e *setting) size(role string) int64 { return cmp.Or(e.Size, profiles[e.Profile].sizes[role]) }

// published are the data sets that can play each role, the paper's first.
var published = map[string][]string{wiki: {"enwik9", "enwik8"}, matrix: {"hollywood-2009"}}

// findData finds the data of a role. If none is given, it takes real data from the cache,
// or else a stand-in; only profile paper downloads.
func (e *setting) findData(ctx context.Context, role, given string) (*datasets.Data, error) {
	limit := e.size(role)
	if e.Profile == "paper" {
		limit = e.Size
	}
	switch {
	case given == "generated":
		return datasets.StandIn(role, e.size(role)), nil
	case given != "":
		found, _, err := datasets.Collect([]string{given}, limit, e.dir)
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", role, err)
		}
		if len(found) > 1 || filepath.Dir(found[0].Path) == filepath.Clean(given) {
			return nil, fmt.Errorf("--%s: %s is a folder, and a file is needed", role, given)
		}
		found[0].Name = filepath.Base(found[0].Name)
		return found[0], nil
	}
	for _, name := range published[role] {
		source, err := datasets.Lookup(name)
		if err == nil && e.Profile == "paper" {
			err = source.Fetch(ctx, e.Log)
		}
		if err != nil {
			return nil, err
		}
		if source.Cached() {
			return source.Open(limit)
		}
	}
	e.note("the %s data is generated; for the paper's, run gompbench data fetch %s", role, published[role][0])
	return datasets.StandIn(role, e.size(role)), nil
}
