package comparison

import (
	"slices"

	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/results"
)

// pair gives each record at most one partner. It tries three ways to name a codec, each on the
// records that the earlier ones left. Every step groups records by a key, so none is quadratic.
func pair(before, after []results.Record) (pairs []Pair, onlyBefore, onlyAfter []*results.Record) {
	all := candidates{entries(before), entries(after)}
	known := all.filter((*entry).hasKnownData)

	// A timed record meets an untimed one only if neither has a partner of its own kind.
	for _, pairCase := range []func(candidates){pairByPurpose, pairThreads} {
		// First come the cases that are the same in every parameter, however their SPECs are spelled.
		known.split(func(e *entry) any { return identity{e.subject, e.resolved} }, pairCase)
		// The same SPEC has different parameters if a default has changed, or a release has added a parameter.
		known.split(func(e *entry) any { return identity{e.subject, e.Codec} }, pairCase)
		splitBySharedParameters(known, pairCase)
	}

	for _, e := range all.before {
		if e.partner == nil {
			onlyBefore = append(onlyBefore, e.Record)
		}
	}
	for _, e := range all.after {
		if e.partner == nil {
			onlyAfter = append(onlyAfter, e.Record)
		} else {
			pairs = append(pairs, Pair{e.partner.Record, e.Record})
		}
	}
	return pairs, onlyBefore, onlyAfter
}

// splitBySharedParameters groups SPECs that are spelled differently where one run lacks a parameter
// altogether. A SPEC that sets such a parameter is a case that the other run cannot have.
func splitBySharedParameters(c candidates, visit func(candidates)) {
	type parameter struct{ adapter, key string }
	keysOf := func(list []*entry) map[parameter]bool {
		keys := map[parameter]bool{}
		for _, e := range list {
			for key := range e.Params {
				keys[parameter{e.Adapter, key}] = true
			}
		}
		return keys
	}
	before, after := keysOf(c.before), keysOf(c.after)
	shared := func(e *entry, key string) bool {
		return before[parameter{e.Adapter, key}] && after[parameter{e.Adapter, key}]
	}
	setsOnlyShared := func(e *entry) bool {
		unshared := func(s spectext.Setting) bool { return !shared(e, s.Key) }
		return !slices.ContainsFunc(spectext.Split(e.Codec).Settings, unshared)
	}
	c.filter(setsOnlyShared).split(func(e *entry) any {
		return identity{e.subject, resolve(e.Record, func(key string) bool { return shared(e, key) })}
	}, visit)
}

// pairByPurpose pairs the records of one codec on one input, each with one of its own kind.
func pairByPurpose(c candidates) { c.split(func(e *entry) any { return purposeOf(e) }, pairThreads) }

// pairThreads first pairs records with equal threads. It then pairs the rest regardless of threads,
// unless they belong to a sweep of threads, because by default a run uses all the cores of its machine.
func pairThreads(c candidates) {
	c.split(func(e *entry) any { return e.Threads }, func(same candidates) { pairClosest(same, tieBreakers) })
	pairClosest(c.filter(func(e *entry) bool { return !e.swept }), tieBreakers)
}

// tieBreakers choose among records that could all pair, in order of priority. For example, two
// inputs of a run may have the same bytes, and two of its SPECs the same parameters.
var tieBreakers = []func(*entry) any{
	func(e *entry) any { return e.Dataset.Name },
	func(e *entry) any { return e.Panel },
	func(e *entry) any { return e.Codec },
	func(e *entry) any { return [2]bool{e.Compress != nil, e.Decompress != nil} },
}

// pairClosest pairs as many records as it can. It prefers partners that agree in the earlier keys.
func pairClosest(c candidates, keys []func(*entry) any) {
	for i, key := range keys {
		if len(c.before)+len(c.after) <= 2 {
			break
		}
		c.split(key, func(alike candidates) { pairClosest(alike, keys[i+1:]) })
	}
	c = c.unpaired()
	for i := range min(len(c.before), len(c.after)) {
		c.before[i].partner, c.after[i].partner = c.after[i], c.before[i]
	}
}

// candidates are records of the two runs that may pair with each other.
type candidates struct{ before, after []*entry }

// filter returns those that still have no partner, and that keep accepts.
func (c candidates) filter(keep func(*entry) bool) candidates {
	drop := func(e *entry) bool { return e.partner != nil || !keep(e) }
	return candidates{slices.DeleteFunc(slices.Clone(c.before), drop), slices.DeleteFunc(slices.Clone(c.after), drop)}
}

func (c candidates) unpaired() candidates { return c.filter(func(*entry) bool { return true }) }

// split groups those that have no partner by a key, and visits each group that both runs have a
// part in. The groups share no record, so their order does not matter.
func (c candidates) split(key func(*entry) any, visit func(candidates)) {
	c = c.unpaired()
	if len(c.before) == 0 || len(c.after) == 0 {
		return
	}
	before := groupBy(c.before, key)
	for k, after := range groupBy(c.after, key) {
		if len(before[k]) > 0 {
			visit(candidates{before[k], after})
		}
	}
}

func groupBy[K comparable](list []*entry, key func(*entry) K) map[K][]*entry {
	groups := map[K][]*entry{}
	for _, e := range list {
		k := key(e)
		groups[k] = append(groups[k], e)
	}
	return groups
}
