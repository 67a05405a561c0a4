package experiments

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/results"
)

// A claim is a statement of the paper that the records of an experiment can test.
type claim struct {
	id, statement, paper string
	roles                []string // it is judged on each
	needs                []need
	rule                 rule
	value                func(*evidence) results.Estimate
}

// A rule decides whether our value bears a claim out.
type rule struct {
	text  string
	holds func(results.Estimate) bool
}

func atLeast(x float64) rule {
	return rule{fmt.Sprint("median at least ", x), func(e results.Estimate) bool { return e.Median >= x }}
}

func atMost(x float64) rule {
	return rule{fmt.Sprint("median at most ", x), func(e results.Estimate) bool { return e.Median <= x }}
}

func between(low, high float64) rule {
	return rule{fmt.Sprintf("median from %v to %v", low, high), func(e results.Estimate) bool { return e.Median >= low && e.Median <= high }}
}

func near(x, percent float64) rule {
	return rule{fmt.Sprintf("within %v%% of %v", percent, x), func(e results.Estimate) bool { return math.Abs(e.Median/x-1) <= percent/100 }}
}

var (
	aboveOne   = rule{"whole interval above 1", func(e results.Estimate) bool { return cmp.Or(e.Low, e.Median) > 1 }}
	reachesOne = rule{"interval reaches 1", func(e results.Estimate) bool { return cmp.Or(e.High, e.Median) >= 1 }}
	notAbove   = rule{"interval not wholly above 1", func(e results.Estimate) bool { return !aboveOne.holds(e) }}
)

// A need is what a claim cannot be tested without.
type need struct {
	what string
	met  func(used []results.Record) bool
}

var (
	needsGPU = need{"a GPU", func(used []results.Record) bool {
		return slices.ContainsFunc(used, func(r results.Record) bool { return r.OnGPU() })
	}}
	needsMeter = need{"an energy meter", func(used []results.Record) bool { return len(used) > 0 && used[0].Meter != "" }}
	// The stand-ins are calibrated to such values, so they cannot test them.
	needsRealData  = need{"real data", func(used []results.Record) bool { return len(used) > 0 && used[0].Dataset.Origin != results.Generated }}
	needsPaperData = need{"the paper's data set", func(used []results.Record) bool { return len(used) > 0 && used[0].Dataset.Origin == results.Paper }}
)

// evidence is the successful records of one role. It keeps track of those that a claim
// uses, and of what it asks for in vain.
type evidence struct {
	records []results.Record
	used    []results.Record
	missing string
}

// all returns the records of an adapter that have each of the "key=value" parameters. Of
// Gompresso's it takes those of a GPU if the run has any, or else those of the CPU's own
// kernels, for which a transfer means nothing.
func (ev *evidence) all(adapter string, params ...string) []results.Record {
	rank := func(r *results.Record) int {
		if r.Device == nil {
			return 1
		}
		return map[bool]int{true: 2}[r.OnGPU()]
	}
	candidates := results.Filter(ev.records, func(r *results.Record) bool { return r.Adapter == adapter })
	best := 0
	for i := range candidates {
		best = max(best, rank(&candidates[i]))
	}
	found := results.Filter(candidates, func(r *results.Record) bool {
		return rank(r) == best && !slices.ContainsFunc(params, func(param string) bool {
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

func (ev *evidence) lacks(what string) { ev.missing = cmp.Or(ev.missing, what) }

// one is the first of all, or an empty record.
func (ev *evidence) one(adapter string, params ...string) *results.Record {
	if found := ev.all(adapter, params...); len(found) > 0 {
		return &found[0]
	}
	return new(results.Record)
}

// series is all, in the order of a number that takes at least two values among them.
func (ev *evidence) series(by func(*results.Record) float64, adapter string) []results.Record {
	found := ev.all(adapter)
	slices.SortStableFunc(found, func(a, b results.Record) int { return cmp.Compare(by(&a), by(&b)) })
	if len(found) < 2 {
		ev.lacks("a sweep of " + adapter)
		return make([]results.Record, 2)
	}
	return found
}

func byParam(name string) func(*results.Record) float64 {
	return func(r *results.Record) float64 { return r.Number(name) }
}

func speed(r *results.Record) results.Estimate { return cmp.Or(r.Decompress, new(results.Timing)).MBps }

func counts(r *results.Record) *results.Counts { return cmp.Or(r.Counts, new(results.Counts)) }

// percentLess returns by how many percent a is below b.
func percentLess(a, b results.Estimate) results.Estimate {
	q := a.Over(b)
	if q.High == 0 {
		return results.Exact(100 * (1 - q.Median))
	}
	return results.Estimate{Median: 100 * (1 - q.Median), Low: 100 * (1 - q.High), High: 100 * (1 - q.Low)}
}

func ratioLoss(a, b *results.Record) results.Estimate {
	return percentLess(results.Exact(a.Ratio()), results.Exact(b.Ratio()))
}

// Claims judges the paper's claims about each experiment that has records.
func Claims(records []results.Record) (judged []results.Claim) {
	for _, x := range All() {
		own := results.Filter(records, func(r *results.Record) bool { return r.Experiment == x.Name })
		for _, c := range x.claims {
			for i := 0; i < len(c.roles) && len(own) > 0; i++ {
				verdict := c.judge(own, c.roles[i])
				verdict.Experiment = x.Name
				judged = append(judged, verdict)
			}
		}
	}
	return judged
}

func (c claim) judge(records []results.Record, role string) results.Claim {
	out := results.Claim{ID: c.id + "/" + role, Statement: c.statement, Paper: c.paper, Rule: c.rule.text, Verdict: results.NotTestable}
	ev := &evidence{records: results.Filter(records, func(r *results.Record) bool { return r.OK() && r.Dataset.Role == role })}
	ours := c.value(ev)
	if ev.missing == "" && !math.IsNaN(ours.Median) && !math.IsInf(ours.Median, 0) {
		out.Measured, out.Ours, out.Holds, out.Basis = true, ours, c.rule.holds(ours), basis(ev.used)
	}
	var lacking []string
	for _, n := range c.needs {
		if !n.met(ev.used) {
			lacking = append(lacking, n.what)
		}
	}
	switch {
	case len(lacking) > 0 && len(ev.used) > 0:
		out.Reason = "needs " + strings.Join(lacking, " and ")
	case !out.Measured:
		out.Reason = "needs " + cmp.Or(ev.missing, "a value for each of its cases")
	case ours.Low != ours.High && ev.used[0].Plan.Profile == "smoke":
		out.Reason = "needs longer samples than profile smoke takes"
	case out.Holds:
		out.Verdict = results.Reproduced
	default:
		out.Verdict = results.NotReproduced
	}
	return out
}

// basis says on what a value was measured, and so how far it is from the paper's setting.
func basis(used []results.Record) string {
	r := used[max(slices.IndexFunc(used, func(r results.Record) bool { return r.Device != nil }), 0)]
	data := map[results.Origin]string{results.Paper: "the paper's data", results.Generated: "generated data"}[r.Dataset.Origin]
	data = cmp.Or(data, "other data: "+r.Dataset.Label())
	if r.Decompress == nil {
		return data + "; counted"
	}
	return data + "; " + r.Hardware()
}
