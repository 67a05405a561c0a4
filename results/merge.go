package results

import (
	"errors"
	"fmt"
	"slices"
)

// Difference names what keeps records of the two plans from being one run, or returns "".
func (p Plan) Difference(o Plan) string {
	switch {
	case p.Profile != o.Profile:
		return fmt.Sprintf("another profile (%s, not %s)", o.Profile, p.Profile)
	case p.Inputs != o.Inputs:
		return "other inputs"
	case p.Settings != o.Settings || p.Cases != o.Cases:
		return "other cases or settings"
	}
	return ""
}

// Difference names how the hardware or the build differs, or returns "". The nodes of a
// cluster that are alike do not differ.
func (m Machine) Difference(o Machine) string {
	switch {
	case m.CPU != o.CPU || m.Cores != o.Cores || m.System != o.System:
		return fmt.Sprintf("another machine (%s with %d cores, not %s with %d)", o.CPU, o.Cores, m.CPU, m.Cores)
	case m.Commit != o.Commit || m.Go != o.Go:
		return fmt.Sprintf("another build (%s with %s, not %s with %s)", o.Commit, o.Go, m.Commit, m.Go)
	}
	return ""
}

// CheckShards fails unless the records hold each case of their experiments once, all from
// one plan and, unless mixed is set, one kind of machine and one build.
func CheckShards(records []Record, mixed bool) error {
	for _, group := range GroupBy(records, func(r *Record) string { return r.Experiment }) {
		first, seen := group[0], map[int]bool{}
		for _, r := range group {
			if d := first.Plan.Difference(r.Plan); d != "" {
				return fmt.Errorf("%s has records from %s; merge only the shards of one run", r.Experiment, d)
			}
			if r.Declaration != first.Declaration {
				return fmt.Errorf("%s has records from two versions of its file; run each shard again with --resume",
					r.Experiment)
			}
			if d := records[0].Machine.Difference(r.Machine); d != "" && !mixed {
				return fmt.Errorf("%s has records from %s; use --mixed to merge them all the same", r.Experiment, d)
			}
			isOtherBuild := func(o Record) bool {
				return o.Adapter == r.Adapter && o.Code != r.Code && o.Trace == nil && r.Trace == nil
			}
			if !mixed && slices.ContainsFunc(records, isOtherBuild) {
				return fmt.Errorf("%s has records from another build of %s; use --mixed to merge them all the same",
					r.Experiment, r.Adapter)
			}
			if seen[r.Plan.Index] {
				return fmt.Errorf("%s has %s on %s twice; is a shard given twice?",
					r.Experiment, r.Codec, r.Dataset.Name)
			}
			seen[r.Plan.Index] = true
		}
		if len(seen) != first.Plan.Cases {
			return fmt.Errorf("%s has %d of its %d cases; a shard is missing or unfinished",
				first.Experiment, len(seen), first.Plan.Cases)
		}
	}
	if len(records) == 0 {
		return errors.New("there are no records")
	}
	have := len(GroupBy(records, func(r *Record) string { return r.Experiment }))
	if i := slices.IndexFunc(records, func(r Record) bool { return r.Plan.Experiments > have }); i >= 0 {
		return fmt.Errorf("there are %d of the run's %d experiments; a shard is missing or unfinished",
			have, records[i].Plan.Experiments)
	}
	return nil
}
