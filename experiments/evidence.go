package experiments

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/results"
)

// evidence is the successful records of one role. It keeps track of those that a claim
// uses, and of what it asks for in vain.
type evidence struct {
	records []results.Record
	ties    string // the rule for ties of the records with the paper's search
	used    []results.Record
	missing string
}

// measure returns a value of the records, and whether they have what it needs.
func (ev *evidence) measure(value func(*evidence) results.Estimate) (results.Estimate, bool) {
	e := value(ev)
	return e, ev.missing == "" && !math.IsNaN(e.Median) && !math.IsInf(e.Median, 0)
}

func (ev *evidence) lacks(what string) { ev.missing = cmp.Or(ev.missing, what) }

// best returns the records of an adapter that rank highest and have each of the "key=value"
// parameters. A transfer means nothing on the CPU, and copy=warp is not the paper's.
func (ev *evidence) best(rank func(*results.Record) int, adapter string, params []string) []results.Record {
	candidates := results.Filter(ev.records, func(r *results.Record) bool { return r.Adapter == adapter && r.Params["copy"] != "warp" })
	top := 0
	for i := range candidates {
		top = max(top, rank(&candidates[i]))
	}
	found := results.Filter(candidates, func(r *results.Record) bool {
		return rank(r) == top && !slices.ContainsFunc(params, func(param string) bool {
			key, value, _ := strings.Cut(param, "=")
			return r.Params[key] != value && (key != "transfer" || r.Device != nil)
		})
	})
	if len(found) == 0 {
		ev.lacks("a result for " + strings.Join(append([]string{adapter}, params...), ":"))
	}
	ev.used = append(ev.used, found...)
	return found
}

// all returns records for their timings: those of a GPU if the run has any, or else those of
// the CPU's own kernels.
func (ev *evidence) all(adapter string, params ...string) []results.Record {
	return ev.best(func(r *results.Record) int {
		switch {
		case r.OnGPU():
			return 3
		case r.Decompress == nil:
			return 0
		case r.Device != nil:
			return 1
		}
		return 2
	}, adapter, params)
}

// allParsed returns Gompresso's records for their ratios and counts: those with the paper's
// search if the run has any.
func (ev *evidence) allParsed(adapter string, params ...string) []results.Record {
	return ev.best(func(r *results.Record) int {
		if hasPapersSearch(*r) && r.Params["ties"] == ev.ties {
			return 1
		}
		return 0
	}, adapter, params)
}

func hasPapersSearch(r results.Record) bool { return r.Params["search"] == "exhaustive" }

func takesOldest(r results.Record) bool { return r.Params["ties"] == "oldest" }

func (ev *evidence) one(adapter string, params ...string) *results.Record {
	return first(ev.all(adapter, params...))
}

func (ev *evidence) parsed(adapter string, params ...string) *results.Record {
	return first(ev.allParsed(adapter, params...))
}

// first returns the first record, or an empty one.
func first(records []results.Record) *results.Record { return &append(records, results.Record{})[0] }

// series puts at least two records in the order of a number.
func (ev *evidence) series(by func(*results.Record) float64, found []results.Record) []results.Record {
	slices.SortStableFunc(found, func(a, b results.Record) int { return cmp.Compare(by(&a), by(&b)) })
	if len(found) < 2 {
		ev.lacks("a sweep of " + first(found).Adapter)
		return make([]results.Record, 2)
	}
	return found
}

func byParam(name string) func(*results.Record) float64 {
	return func(r *results.Record) float64 { return r.Number(name) }
}

// drift is how far a timing may be off in another run of the same program, beyond what the
// samples of one run show: they all share a process, and so one placing of its memory.
const drift = 0.04

// drifting widens the interval of a timing, if it has one, by the drift.
func drifting(e results.Estimate) results.Estimate {
	return results.Estimate{Median: e.Median, Low: e.Low * (1 - drift), High: e.High * (1 + drift)}
}

func timingOf(t *results.Timing) *results.Timing { return cmp.Or(t, new(results.Timing)) }

func speed(r *results.Record) results.Estimate { return drifting(timingOf(r.Decompress).MBps) }

func compressionSpeed(r *results.Record) results.Estimate { return drifting(timingOf(r.Compress).MBps) }

func counts(r *results.Record) *results.Counts { return cmp.Or(r.Counts, new(results.Counts)) }

// A rate is a speed, or what stands in for a GPU's.
type rate = func(*results.Record) results.Estimate

// transactionRate is the bytes that a warp writes for a memory transaction, with the paper's copies.
func transactionRate(r *results.Record) results.Estimate {
	return results.Exact(float64(r.Dataset.Size) / float64(counts(r).LaneTransactions))
}

// stepRate is the bytes that a warp writes in a copy step.
func stepRate(r *results.Record) results.Estimate {
	return results.Exact(float64(r.Dataset.Size) / float64(counts(r).CopySteps))
}

// lesser returns the lesser of two values, with the interval that it has whichever of them it is.
func lesser(a, b results.Estimate) results.Estimate {
	return results.Estimate{Median: min(a.Median, b.Median), Low: min(a.Low, b.Low), High: min(a.High, b.High)}
}

// percentLess returns by how many percent a is below b.
func percentLess(a, b results.Estimate) results.Estimate {
	q := a.Over(b)
	if q.High == 0 {
		return results.Estimate{Median: 100 * (1 - q.Median)}
	}
	return results.Estimate{Median: 100 * (1 - q.Median), Low: 100 * (1 - q.High), High: 100 * (1 - q.Low)}
}

func ratioLoss(a, b *results.Record) results.Estimate {
	return percentLess(results.Exact(a.Ratio()), results.Exact(b.Ratio()))
}
