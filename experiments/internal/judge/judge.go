// Package judge tests claims against the records of a run.
//
// A claim has a value, which is a formula over some cases, and a rule, which is the range in which
// the value should lie. Judging it takes three steps:
//
//  1. Find the record of each case, and compute the value with its interval.
//  2. Check that the run has what the claim needs, such as a GPU or the paper's data. If it does not,
//     the claim is not testable, and gets an indication from weaker evidence.
//  3. Compare the whole interval with the rule. The claim is reproduced if the interval is inside the
//     range, not reproduced if it is outside, and inconclusive otherwise.
//
// cases.go selects cases by their factors, value.go has the formulas, and reading.go evaluates them on
// records. needs.go checks the needs, rules.go has the rules, and judge.go puts the steps together.
// A verdict is data, which [results.Claim.Describe] puts into words.
package judge

import (
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// A Claim is a statement that the records of an experiment can test.
type Claim struct {
	ID, Statement, Paper string
	Roles                []string       // the datasets, each of which gets a verdict; empty for a user's claim
	Needs                []results.Need // in addition to the dataset of the role
	Rule                 Rule
	Value                Value

	// WithoutGPU is the evidence for the indication when the claim needs a GPU and the run has none.
	// If it is nil, there is then no indication.
	WithoutGPU *Proxy
	// Fitted names the generated data that was calibrated to the value, and so gives no indication.
	Fitted []string
}

// A Proxy is indirect evidence for a claim that cannot be tested, such as a count instead of a speed.
type Proxy struct {
	kind  results.Proxy
	value *Value // nil to use the claim's own value
}

// OnACPU uses the claim's own value, measured on a CPU.
var OnACPU = &Proxy{kind: results.ProxyCPU}

// FromCPUTime uses a value computed from CPU time instead of energy.
func FromCPUTime(value Value) *Proxy { return &Proxy{kind: results.ProxyCPUTime, value: &value} }

// FromSteps uses a value computed from the simulated warp's copy steps instead of speeds. The warp's
// memory transactions are not used, because they did not predict the speeds in a GPU simulator.
func FromSteps(value Value) *Proxy { return &Proxy{kind: results.ProxyCounts, value: &value} }

// Judge returns one verdict per role. The records must be those of the claim's experiment.
func (c Claim) Judge(records []results.Record) (verdicts []results.Claim) {
	for _, role := range c.roles() {
		verdict, _ := c.judge(ofRole(records, role), role)
		verdicts = append(verdicts, verdict.Describe())
	}
	return verdicts
}

func (c Claim) roles() []string {
	if len(c.Roles) == 0 {
		return []string{""}
	}
	return c.Roles
}

func ofRole(records []results.Record, role string) []results.Record {
	return results.Filter(records, func(r *results.Record) bool { return role == "" || r.Dataset.Role == role })
}

func (c Claim) judge(records []results.Record, role string) (results.Claim, reading) {
	out := results.Claim{
		ID: c.ID, Statement: c.Statement, Paper: c.Paper,
		Rule: c.Rule.text, Verdict: results.NotTestable,
	}
	if role != "" {
		out.ID += "/" + role
	}
	ours := c.Value.read(records)
	if ours.need == 0 {
		out.Measured, out.Ours, out.Holds = true, ours.Estimate, c.Rule.holds(ours.Median)
		out.Finding.Evidence = ours.evidence
	}
	unmet := c.unmetNeeds(ours, role)
	if len(unmet) == 0 {
		out.Verdict, out.Finding.Doubt = ours.verdict(c.Rule)
		return out, ours
	}
	copy(out.Finding.Needs[:], unmet)
	out.Finding.Case = ours.missing
	if slices.Contains(unmet, results.NeedsFullGPU) {
		out.Finding.Fill, out.Finding.Indication.Leaning = shortestFill(ours.found), results.NoneFromIdleGPU
		return out, ours
	}
	out.Finding.Indication = c.indication(ours, records, slices.Contains(unmet, results.NeedsGPU))
	return out, ours
}

// unmetNeeds lists what the run lacks to test the claim. A missing case is always listed. An undefined
// value, or samples that are too short, are listed only if nothing else is lacking.
func (c Claim) unmetNeeds(r reading, role string) (unmet []results.Need) {
	for _, need := range slices.Concat(c.Needs, dataNeeds[role]) {
		if len(r.found) > 0 && !isMet(need, r.found) {
			unmet = append(unmet, need)
		}
	}
	if slices.Contains(c.Needs, results.NeedsGPU) && shortestFill(r.found).IsShort() {
		unmet = append(unmet, results.NeedsFullGPU)
	}
	switch {
	case r.missing != "", r.need != 0 && len(unmet) == 0:
		return append(unmet, r.need)
	case len(unmet) == 0 && r.isSmoke():
		return []results.Need{results.NeedsLongerSamples}
	}
	return unmet
}

// indication says whether the best available evidence agrees with a claim that cannot be tested.
func (c Claim) indication(r reading, records []results.Record, lacksGPU bool) results.Indication {
	proxy := new(Proxy)
	if lacksGPU {
		proxy = c.WithoutGPU
	}
	if proxy == nil {
		return results.Indication{Leaning: results.NoneWithoutGPU}
	}
	if proxy.value != nil {
		r = proxy.value.read(records)
	}
	switch data := r.evidence.Dataset; {
	case r.need != 0:
		return results.Indication{Leaning: results.NoneWithoutCases}
	case r.isSmoke():
		return results.Indication{Leaning: results.NoneFromShortSamples}
	case data.Origin == results.Generated && slices.Contains(c.Fitted, data.Name):
		return results.Indication{Leaning: results.NoneFromCalibratedData}
	}
	return results.Indication{Leaning: r.leaning(c.Rule), Proxy: proxy.kind, Value: r.Median, Evidence: r.evidence}
}

func (r reading) leaning(rule Rule) results.Leaning {
	switch verdict, _ := r.verdict(rule); verdict {
	case results.Reproduced:
		return results.Agrees
	case results.NotReproduced:
		return results.Disagrees
	}
	return results.Unclear
}

// Noisy returns the records that should get more samples, because noise leaves the claim in doubt.
//
// A claim counts as settled only if an interval of twice the width would still give it a verdict.
// Accepting any first interval that just clears the bound, and sampling on otherwise, would give
// noise two chances to produce a wrong verdict.
func (c Claim) Noisy(records []results.Record) (noisy []*results.Record) {
	for _, role := range c.roles() {
		verdict, r := c.judge(ofRole(records, role), role)
		hasTimedInterval := r.evidence.Timed && verdict.Finding.Doubt != results.DoubtNoInterval
		if verdict.Verdict == results.NotTestable || !hasTimedInterval {
			continue
		}
		doubled := results.Estimate{Median: r.Median, Low: 2*r.Low - r.Median, High: 2*r.High - r.Median}
		if c.Rule.verdict(doubled) == results.Inconclusive {
			noisy = append(noisy, r.found...)
		}
	}
	return noisy
}

// Measure returns the measurement that the claim's value needs, such as compression or counts.
func (c Claim) Measure() metric.Measure { return c.Value.terms[0].metric.Needs }
