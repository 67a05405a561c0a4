package experiments

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/results"
)

// A claim is a statement of the paper that the records of an experiment can test.
type claim struct {
	id, statement, paper string
	roles                []string // it is judged on each
	needs                []need   // besides the data of the role
	rule                 rule
	value                func(*evidence) results.Estimate

	// withoutGPU is what indicates the answer when a GPU is needed and missing, if anything does.
	withoutGPU proxy
	// fitted names the stand-ins that were calibrated to the value, and so indicate nothing.
	fitted []string
}

// A proxy is evidence of another kind than a claim is about.
type proxy struct {
	kind  string
	value func(*evidence) results.Estimate // nil for the claim's own
	// other, if set, is a second kind, which must point the same way.
	other func(*evidence) results.Estimate
}

var onACPU = proxy{kind: "a CPU"}

// fromCounts judges by both counts. A warp that waits for its loads follows the steps, and a card
// whose memory is busy the transactions.
func fromCounts(value func(*evidence, rate) results.Estimate) proxy {
	return proxy{
		"counted steps",
		func(ev *evidence) results.Estimate { return value(ev, stepRate) },
		func(ev *evidence) results.Estimate { return value(ev, transactionRate) },
	}
}

// Claims judges the paper's claims about each experiment that has records.
func Claims(records []results.Record) (judged []results.Claim) {
	for _, x := range All() {
		own := results.Filter(records, func(r *results.Record) bool { return r.Experiment == x.Name })
		for _, c := range x.claims {
			for i := 0; i < len(c.roles) && len(own) > 0; i++ {
				role := c.roles[i]
				verdict := c.judge(results.Filter(own, func(r *results.Record) bool { return r.OK() && r.Dataset.Role == role }), role)
				verdict.Experiment = x.Name
				judged = append(judged, verdict)
			}
		}
	}
	return judged
}

// A reading is a value with the evidence for it.
type reading struct {
	results.Estimate
	*evidence
	ok      bool
	byTies  string // what each rule for ties gives, if they differ
	verdict results.Verdict
}

// read takes a value and holds it against the rule. The paper does not say how ties are
// broken, so the interval of a count spans both ways.
func (c claim) read(value func(*evidence) results.Estimate, records []results.Record) reading {
	r := reading{evidence: &evidence{records: records, ties: "nearest"}}
	r.Estimate, r.ok = r.measure(value)
	other := &evidence{records: records, ties: "oldest"}
	if o, ok := other.measure(value); ok && slices.ContainsFunc(other.used, takesOldest) && o.Median != r.Median {
		r.Low, r.High = min(r.Low, o.Low), max(r.High, o.High)
		r.byTies = fmt.Sprintf("%s with ties=nearest and %s with oldest", results.Digits(r.Median), results.Digits(o.Median))
	}
	if r.verdict = c.rule.verdict(r.Estimate); r.lacksInterval() {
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
	case d.Role == nesting:
		return "the paper's nesting series (generated)"
	case d.Origin == results.Paper:
		return "all of " + cmp.Or(d.Of, d.Name)
	case d.Origin == results.Head:
		return d.Label()
	}
	return "other data: " + d.Label()
}

func (c claim) judge(records []results.Record, role string) results.Claim {
	out := results.Claim{ID: c.id + "/" + role, Statement: c.statement, Paper: c.paper, Rule: c.rule.text, Verdict: results.NotTestable}
	ours := c.read(c.value, records)
	if ours.ok {
		out.Measured, out.Ours, out.Holds, out.Basis = true, ours.Estimate, c.rule.holds(ours.Median), ours.basis()
	}
	var lacking []string
	for _, n := range append(slices.Clone(c.needs), needsDataOf(role)) {
		if len(ours.used) > 0 && !n.met(ours.used) {
			lacking, out.Remedies = append(lacking, n.what), append(out.Remedies, results.Remedy{Lacks: n.what, Do: n.remedy})
		}
	}
	open := func(lacks, remedy string) {
		out.Reason, out.Remedies = "needs "+lacks, []results.Remedy{{Lacks: lacks, Do: remedy}}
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
	out.Indication = c.indication(ours, slices.Contains(lacking, needsGPU.what))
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
func (c claim) indication(r reading, noGPU bool) string {
	var kind string
	if noGPU {
		if kind = c.withoutGPU.kind; kind == "" {
			return "none: only a GPU can tell"
		} else if c.withoutGPU.value != nil {
			r = c.read(c.withoutGPU.value, r.records)
		}
	}
	switch {
	case !r.ok:
		return "none: the run lacks its cases"
	case r.tooBrief():
		return "none: the samples are too short"
	case r.used[0].Dataset.Origin == results.Generated && slices.Contains(c.fitted, r.used[0].Dataset.Name):
		return "none: the stand-in is calibrated to this value"
	}
	value := cmp.Or(r.byTies, results.Digits(r.Median))
	if noGPU && c.withoutGPU.other != nil {
		if o := c.read(c.withoutGPU.other, r.records); o.ok {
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
