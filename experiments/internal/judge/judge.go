// Package judge holds claims against the records of a run.
//
// A claim names its cases by their factors (cases.go), and computes a value from them (value.go).
// reading.go finds those cases among the records, rules.go says which values bear the claim out,
// needs.go what it cannot be tested without, and judge.go gives the verdict. A verdict is data:
// [results.Claim.Describe] makes its sentences.
package judge

import (
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// A Claim is a statement that the records of an experiment can test.
type Claim struct {
	ID, Statement, Paper string
	Roles                []string       // a claim of the paper is judged on each; a user's has none
	Needs                []results.Need // besides the data of the role
	Rule                 Rule
	Value                Value

	// WithoutGPU indicates the answer when a GPU is needed and missing, if anything does.
	WithoutGPU *Proxy
	// Fitted names the generated data that was calibrated to the value, and so indicates nothing.
	Fitted []string
}

// A Proxy is evidence of another kind than a claim is about.
type Proxy struct {
	kind  results.Proxy
	value *Value // nil for the claim's own
}

// OnACPU takes the claim's own value, as a CPU gives it.
var OnACPU = &Proxy{kind: results.ProxyCPU}

// FromCPUTime takes a value of CPU time in place of one of energy.
func FromCPUTime(value Value) *Proxy { return &Proxy{kind: results.ProxyCPUTime, value: &value} }

// FromSteps takes a value of the simulated warp's copy steps in place of one of speed. The warp's
// memory transactions are no such evidence: in a simulator of a GPU they do not predict the speeds.
func FromSteps(value Value) *Proxy { return &Proxy{kind: results.ProxyCounts, value: &value} }

// Judge gives the verdicts on the records of the claim's experiment: one for each role.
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
	out := results.Claim{ID: c.ID, Statement: c.Statement, Paper: c.Paper, Rule: c.Rule.text, Verdict: results.NotTestable}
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

// indication says how the best evidence at hand leans on a claim that cannot be tested.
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

// Noisy returns the records whose noise leaves the claim in doubt, and so deserve more samples.
//
// A claim is spared those only if an interval of twice the width would still settle it. A verdict
// that stood whenever the first interval just cleared the bound would have two chances to be wrong.
func (c Claim) Noisy(records []results.Record) (noisy []*results.Record) {
	for _, role := range c.roles() {
		verdict, r := c.judge(ofRole(records, role), role)
		if verdict.Verdict == results.NotTestable || !r.evidence.Timed || verdict.Finding.Doubt == results.DoubtNoInterval {
			continue
		}
		doubled := results.Estimate{Median: r.Median, Low: 2*r.Low - r.Median, High: 2*r.High - r.Median}
		if c.Rule.verdict(doubled) == results.Inconclusive {
			noisy = append(noisy, r.found...)
		}
	}
	return noisy
}

// Measure returns what the value of the claim is measured by.
func (c Claim) Measure() metric.Measure { return c.Value.terms[0].metric.Needs }
