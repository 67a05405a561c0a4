// Package judge holds a claim of the paper against the records of a run.
package judge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/results"
)

// A Claim is a statement of the paper that the records of an experiment can test.
type Claim struct {
	ID, Statement, Paper string
	Roles                []string // it is judged on each
	Needs                []Need   // besides the data of the role
	Rule                 Rule
	Value                func(*Evidence) results.Estimate

	// WithoutGPU is what indicates the answer when a GPU is needed and missing, if anything does.
	WithoutGPU Proxy
	// Fitted names the stand-ins that were calibrated to the value, and so indicate nothing.
	Fitted []string
}

// A Proxy is evidence of another kind than a claim is about.
type Proxy struct {
	Kind  string
	Value func(*Evidence) results.Estimate // nil for the claim's own
	// other, if set, is a second kind, which must point the same way.
	other func(*Evidence) results.Estimate
}

// OnACPU takes the claim's own value, as a CPU gives it.
var OnACPU = Proxy{Kind: "a CPU"}

// FromCounts judges by both counts. A warp that waits for its loads follows the steps, and a card
// whose memory is busy the transactions.
func FromCounts(value func(*Evidence, Rate) results.Estimate) Proxy {
	return Proxy{
		"counted steps",
		func(ev *Evidence) results.Estimate { return value(ev, stepRate) },
		func(ev *Evidence) results.Estimate { return value(ev, transactionRate) },
	}
}

// A reading is a value with the evidence for it.
type reading struct {
	results.Estimate
	*Evidence
	ok      bool
	byTies  string // what each rule for ties gives, if they differ
	verdict results.Verdict
}

// read takes a value and holds it against the rule. The paper does not say how ties are
// broken, so the interval of a count spans both ways.
func (c Claim) read(value func(*Evidence) results.Estimate, records []results.Record) reading {
	r := reading{Evidence: &Evidence{Records: records, ties: "nearest"}}
	r.Estimate, r.ok = r.measure(value)
	other := &Evidence{Records: records, ties: "oldest"}
	if o, ok := other.measure(value); ok && slices.ContainsFunc(other.used, takesOldest) && o.Median != r.Median {
		r.Low, r.High = min(r.Low, o.Low), max(r.High, o.High)
		r.byTies = fmt.Sprintf("%s with ties=nearest and %s with oldest", results.Digits(r.Median), results.Digits(o.Median))
	}
	if r.verdict = c.Rule.verdict(r.Estimate); r.lacksInterval() {
		r.verdict = results.Inconclusive
	}
	return r
}

func (r reading) lacksInterval() bool { return r.Low == 0 && r.High == 0 && r.Median != 0 }

func (r reading) timed() bool { return r.byTies == "" && (r.Low != r.High || r.lacksInterval()) }

func (r reading) tooBrief() bool { return r.timed() && r.used[0].Plan.Profile == "smoke" }

// basis says on what a value was measured, and so how far it is from the paper's setting.
func (r reading) basis() string {
	record := r.used[max(slices.IndexFunc(r.used, func(r results.Record) bool { return r.Device != nil }), 0)]
	if r.timed() {
		return dataOf(record.Dataset) + "; " + record.Hardware()
	}
	return dataOf(record.Dataset) + "; counted"
}

func dataOf(d results.Dataset) string {
	switch {
	case d.Role == "nesting":
		return "the paper's nesting series (generated)"
	case d.Origin == results.Paper:
		return "all of " + cmp.Or(d.Of, d.Name)
	case d.Origin == results.Head:
		return d.Label()
	}
	return "other data: " + d.Label()
}

// Judge gives the verdict on the successful records of one role.
func (c Claim) Judge(records []results.Record, role string) results.Claim {
	out := results.Claim{ID: c.ID + "/" + role, Statement: c.Statement, Paper: c.Paper, Rule: c.Rule.text, Verdict: results.NotTestable}
	ours := c.read(c.Value, records)
	if ours.ok {
		out.Measured, out.Ours, out.Holds, out.Basis = true, ours.Estimate, c.Rule.holds(ours.Median), ours.basis()
	}
	var lacking []string
	for _, n := range append(slices.Clone(c.Needs), needsDataOf(role)) {
		if len(ours.used) > 0 && !n.met(ours.used) {
			out.Remedies[len(lacking)] = results.Remedy{Lacks: n.What, Do: n.remedy}
			lacking = append(lacking, n.What)
		}
	}
	open := func(lacks, remedy string) {
		out.Reason, out.Remedies[0] = "needs "+lacks, results.Remedy{Lacks: lacks, Do: remedy}
	}
	switch {
	case len(lacking) > 0:
		out.Reason = "needs " + strings.Join(lacking, " and ")
	case !ours.ok:
		open(cmp.Or(ours.missing, "a value for each of its cases"), "run its experiment with the default sweep and size, and with the C libraries installed")
	case ours.tooBrief():
		open("longer samples than profile smoke takes", "run make figures")
	default:
		out.Verdict, out.Reason = ours.verdict, ours.doubt()
		return out
	}
	out.Indication = c.indication(ours, slices.Contains(lacking, NeedsGPU.What))
	return out
}

// doubt says why a verdict is inconclusive.
func (r reading) doubt() string {
	switch {
	case r.verdict != results.Inconclusive:
		return ""
	case r.byTies != "":
		return "it depends on the tie rule: " + r.byTies
	case r.lacksInterval():
		return "under 6 samples give no interval"
	}
	return "its interval lies on both sides of the bound"
}

// indication says whether the best evidence at hand agrees with a claim that cannot be tested.
func (c Claim) indication(r reading, noGPU bool) string {
	var kind string
	if noGPU {
		if kind = c.WithoutGPU.Kind; kind == "" {
			return "none: only a GPU can tell"
		} else if c.WithoutGPU.Value != nil {
			r = c.read(c.WithoutGPU.Value, r.Records)
		}
	}
	switch {
	case !r.ok:
		return "none: the run lacks its cases"
	case r.tooBrief():
		return "none: the samples are too short"
	case r.used[0].Dataset.Origin == results.Generated && slices.Contains(c.Fitted, r.used[0].Dataset.Name):
		return "none: the stand-in is calibrated to this value"
	}
	value := cmp.Or(r.byTies, results.Digits(r.Median))
	if noGPU && c.WithoutGPU.other != nil {
		if o := c.read(c.WithoutGPU.other, r.Records); o.ok {
			value = fmt.Sprintf("%s by steps; %s by transactions", value, cmp.Or(o.byTies, results.Digits(o.Median)))
			if kind += " and transactions"; o.verdict != r.verdict {
				r.verdict = results.Inconclusive
			}
		}
	}
	leaning := map[results.Verdict]string{results.Reproduced: "agrees", results.NotReproduced: "disagrees", results.Inconclusive: "unclear"}[r.verdict]
	source := strings.TrimPrefix(kind+", "+dataOf(r.used[0].Dataset), ", ")
	return fmt.Sprintf("%s: %s, from %s", leaning, value, source)
}
