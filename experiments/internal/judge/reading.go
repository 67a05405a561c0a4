package judge

import (
	"cmp"
	"math"
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// A reading is the result of evaluating a [Value] on the records of a run.
type reading struct {
	results.Estimate
	evidence results.Evidence
	found    []*results.Record // one per term, unless a case is missing

	need    results.Need // why there is no value, or 0 if there is one
	missing string       // the first case without a usable record
}

// read evaluates the value on the records. The interval of a ratio or a count covers both rules for
// ties. If the data is only the start of a dataset, it also covers the value on each part of the data.
func (v Value) read(records []results.Record) reading {
	r := v.readUnder("", records)
	if r.need != 0 || !slices.ContainsFunc(v.terms, func(t term) bool { return t.bothTies }) {
		return r
	}
	oldest := v.readUnder("oldest", records)
	if oldest.need != 0 {
		r.need, r.missing = oldest.need, oldest.missing
		return r
	}
	r.Low, r.High = min(r.Low, oldest.Low), max(r.High, oldest.High)
	if oldest.Median != r.Median {
		r.evidence.Nearest, r.evidence.Oldest = r.Median, oldest.Median
	}
	return r
}

// readUnder evaluates the value with one rule for ties. An empty rule leaves the cases as declared.
func (v Value) readUnder(ties string, records []results.Record) (r reading) {
	for _, t := range v.terms {
		c := t.place(records)
		if t.bothTies && ties != "" {
			c = c.With("ties", ties)
		}
		record, need := c.find(records, t.metric)
		switch {
		case need == 0:
			r.found = append(r.found, record)
		case c.lacksDevice():
			r.need = cmp.Or(r.need, results.NeedsGPU)
		case r.missing == "":
			r.need, r.missing = need, c.String()
		}
	}
	if r.need != 0 {
		return r
	}
	r.Estimate, r.evidence = v.formula(r.found), v.evidenceOf(r.found)
	switch {
	case v.terms[0].metric.Needs == metric.Energy && !meterSeesAllTheWork(r.found):
		r.need = results.NeedsHostAndCardMeter
	case !isFinite(r.Median) || r.evidence.Timed && r.Median == 0:
		r.need = results.NeedsValue
	case !r.evidence.Timed && !v.isSum:
		r.spanParts(v)
	}
	return r
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (v Value) evidenceOf(found []*results.Record) results.Evidence {
	e := results.Evidence{Dataset: found[0].Dataset, Timed: v.IsTimed()}
	if e.Timed {
		onDevice := slices.IndexFunc(found, func(r *results.Record) bool { return r.Device != nil })
		e.Hardware = found[max(onDevice, 0)].Hardware()
		for _, r := range found {
			if r.Copies() > 1 {
				e.Copies = max(e.Copies, r.Copies())
			}
		}
	}
	return e
}

// spanParts widens the interval to include the value on each part of the data, if the data is only the
// start of a dataset. The rest of the set may differ from its start at least as much as these parts
// differ from each other.
func (r *reading) spanParts(v Value) {
	parts := r.found[0].Parts
	for _, record := range r.found {
		sameParts := slices.EqualFunc(parts, record.Parts, func(a, b results.Part) bool { return a.Size == b.Size })
		if !sameParts || record.Dataset.Origin != results.Head {
			return
		}
	}
	for i := range parts {
		onPart := make([]*results.Record, len(r.found))
		for j, record := range r.found {
			onPart[j] = new(record.OnPart(i))
		}
		if value := v.formula(onPart).Median; isFinite(value) {
			r.Low, r.High = min(r.Low, value), max(r.High, value)
		}
	}
	r.evidence.Parts = len(parts)
}

// isSmoke reports whether the value was timed with the profile smoke, whose samples are too short to judge.
func (r reading) isSmoke() bool { return r.evidence.Timed && r.found[0].Plan.Profile == "smoke" }

// verdict compares the reading with a rule. For an inconclusive verdict it also returns the cause.
func (r reading) verdict(rule Rule) (results.Verdict, results.Doubt) {
	e, verdict := r.evidence, rule.verdict(r.Estimate)
	switch {
	case e.Timed && r.Low == 0 && r.High == 0:
		return results.Inconclusive, results.DoubtNoInterval
	case verdict != results.Inconclusive:
		return verdict, 0
	case e.Timed:
		return verdict, results.DoubtNoise
	case e.Parts == 0 || rule.holds(e.Nearest) != rule.holds(e.Oldest):
		return verdict, results.DoubtTies
	}
	return verdict, results.DoubtParts
}
