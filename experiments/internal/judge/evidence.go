package judge

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/results"
)

// Evidence is the successful records of one role. It keeps track of those that a claim
// uses, and of what it asks for in vain.
type Evidence struct {
	Records []results.Record
	ties    string // the rule for ties of the records with the paper's search
	used    []results.Record
	missing string
}

// measure returns a value of the records, and whether they have what it needs.
func (ev *Evidence) measure(value func(*Evidence) results.Estimate) (results.Estimate, bool) {
	e := value(ev)
	return e, ev.missing == "" && !math.IsNaN(e.Median) && !math.IsInf(e.Median, 0)
}

// Lacks notes what the value cannot be had without.
func (ev *Evidence) Lacks(what string) { ev.missing = cmp.Or(ev.missing, what) }

// best returns the records of an adapter that rank highest and have each of the "key=value"
// parameters. A transfer means nothing on the CPU, and copy=warp is not the paper's.
func (ev *Evidence) best(rank func(*results.Record) int, adapter string, params []string) []results.Record {
	candidates := results.Filter(ev.Records, func(r *results.Record) bool { return r.Adapter == adapter && r.Params["copy"] != "warp" })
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
		ev.Lacks("a result for " + strings.Join(append([]string{adapter}, params...), ":"))
	}
	ev.used = append(ev.used, found...)
	return found
}

// All returns records for their timings: those of a GPU if the run has any, or else those of
// the CPU's own kernels.
func (ev *Evidence) All(adapter string, params ...string) []results.Record {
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

// AllParsed returns Gompresso's records for their ratios and counts: those with the paper's
// search if the run has any.
func (ev *Evidence) AllParsed(adapter string, params ...string) []results.Record {
	return ev.best(func(r *results.Record) int {
		if hasPapersSearch(*r) && r.Params["ties"] == ev.ties {
			return 1
		}
		return 0
	}, adapter, params)
}

func hasPapersSearch(r results.Record) bool { return r.Params["search"] == "exhaustive" }

func takesOldest(r results.Record) bool { return r.Params["ties"] == "oldest" }

// One returns the first of All, or an empty record.
func (ev *Evidence) One(adapter string, params ...string) *results.Record {
	return first(ev.All(adapter, params...))
}

// Parsed returns the first of AllParsed, or an empty record.
func (ev *Evidence) Parsed(adapter string, params ...string) *results.Record {
	return first(ev.AllParsed(adapter, params...))
}

// first returns the first record, or an empty one.
func first(records []results.Record) *results.Record { return &append(records, results.Record{})[0] }

// Series puts at least two records in the order of a number.
func (ev *Evidence) Series(by func(*results.Record) float64, found []results.Record) []results.Record {
	slices.SortStableFunc(found, func(a, b results.Record) int { return cmp.Compare(by(&a), by(&b)) })
	if len(found) < 2 {
		ev.Lacks("a sweep of " + first(found).Adapter)
		return make([]results.Record, 2)
	}
	return found
}

// ByParam orders a series by a parameter.
func ByParam(name string) func(*results.Record) float64 {
	return func(r *results.Record) float64 { return r.Number(name) }
}

// drift is how far a timing may be off in another run of the same program, beyond what the
// samples of one run show: they all share a process, and so one placing of its memory.
const drift = 0.04

// Drifting widens the interval of a timing, if it has one, by the drift.
func Drifting(e results.Estimate) results.Estimate {
	return results.Estimate{Median: e.Median, Low: e.Low * (1 - drift), High: e.High * (1 + drift)}
}

// TimingOf returns t, or an empty timing.
func TimingOf(t *results.Timing) *results.Timing { return cmp.Or(t, new(results.Timing)) }

// Speed is that of decompression, with the drift.
func Speed(r *results.Record) results.Estimate { return Drifting(TimingOf(r.Decompress).MBps) }

// CompressionSpeed includes the drift.
func CompressionSpeed(r *results.Record) results.Estimate { return Drifting(TimingOf(r.Compress).MBps) }

// Counts returns those of r, or empty ones.
func Counts(r *results.Record) *results.Counts { return cmp.Or(r.Counts, new(results.Counts)) }

// A Rate is a speed, or what stands in for a GPU's.
type Rate = func(*results.Record) results.Estimate

// transactionRate is the bytes that a warp writes for a memory transaction, with the paper's copies.
func transactionRate(r *results.Record) results.Estimate {
	return results.Exact(float64(r.Dataset.Size) / float64(Counts(r).LaneTransactions))
}

// stepRate is the bytes that a warp writes in a copy step.
func stepRate(r *results.Record) results.Estimate {
	return results.Exact(float64(r.Dataset.Size) / float64(Counts(r).CopySteps))
}

// Lesser returns the lesser of two values, with the interval that it has whichever of them it is.
func Lesser(a, b results.Estimate) results.Estimate {
	return results.Estimate{Median: min(a.Median, b.Median), Low: min(a.Low, b.Low), High: min(a.High, b.High)}
}

// PercentLess returns by how many percent a is below b.
func PercentLess(a, b results.Estimate) results.Estimate {
	q := a.Over(b)
	if q.High == 0 {
		return results.Estimate{Median: 100 * (1 - q.Median)}
	}
	return results.Estimate{Median: 100 * (1 - q.Median), Low: 100 * (1 - q.High), High: 100 * (1 - q.Low)}
}

// RatioLoss returns by how many percent the ratio of a is below that of b.
func RatioLoss(a, b *results.Record) results.Estimate {
	return PercentLess(results.Exact(a.Ratio()), results.Exact(b.Ratio()))
}
