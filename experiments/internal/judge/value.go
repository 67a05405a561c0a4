package judge

import (
	"math"
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// A Value is what a claim tests: a formula over metrics of cases. Its cases are fixed when it is
// declared, so nothing about a run can change which ones it rests on.
type Value struct {
	terms   []term
	formula func(records []*results.Record) results.Estimate // it gets one record per term
	isSum   bool                                             // it grows with the input, so a part has less
}

// A term is one metric of one case.
type term struct {
	Case
	metric metric.Metric
}

// Of returns a metric of one case.
func Of(m metric.Metric, c Case) Value {
	formula := func(r []*results.Record) results.Estimate { return m.Of(r[0]) }
	return Value{[]term{{c, m}}, formula, m.IsSum}
}

// Over returns the metric of case a divided by that of case b. Timings are paired by round.
func Over(m metric.Metric, a, b Case) Value {
	return Formula(m, []Case{a, b}, func(r []*results.Record) results.Estimate { return m.Over(r[0], r[1]) })
}

// Formula returns any function of the records of some cases, each of which must have the metric.
func Formula(m metric.Metric, cases []Case, formula func([]*results.Record) results.Estimate) Value {
	v := Value{formula: formula}
	for _, c := range cases {
		v.terms = append(v.terms, term{c, m})
	}
	return v
}

// PercentBelowOne turns the value a/b into the percentage by which a is below b.
func (v Value) PercentBelowOne() Value {
	ratio := v.formula
	v.formula = func(records []*results.Record) results.Estimate {
		q := ratio(records)
		if q.High == 0 { // there is no interval
			return results.Estimate{Median: 100 * (1 - q.Median)}
		}
		return results.Estimate{Median: 100 * (1 - q.Median), Low: 100 * (1 - q.High), High: 100 * (1 - q.Low)}
	}
	return v
}

// Least returns the smallest of several values. Each end of its interval is the smallest of theirs,
// so the interval holds whichever of the values is truly the smallest.
func Least(values ...Value) (least Value) {
	for _, v := range values {
		least.terms = append(least.terms, v.terms...)
	}
	least.formula = func(records []*results.Record) results.Estimate {
		e := results.Exact(math.Inf(1))
		for _, v := range values {
			own := v.formula(records[:len(v.terms)])
			e.Median = min(e.Median, own.Median)
			e.Low, e.High = min(e.Low, own.Low), min(e.High, own.High)
			records = records[len(v.terms):]
		}
		return e
	}
	return least
}

// IsTimed reports whether the value comes from timed samples, and so has noise.
func (v Value) IsTimed() bool {
	return slices.ContainsFunc(v.terms, func(t term) bool { return t.metric.IsTimed() })
}

// Cases returns the cases that the value rests on.
func (v Value) Cases() (cases []Case) {
	for _, t := range v.terms {
		cases = append(cases, t.Case)
	}
	return cases
}
