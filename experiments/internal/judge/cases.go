package judge

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/factor"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/results"
)

// A Case names one case of an experiment by its factors.
type Case struct {
	factors factor.Set
	// complete is set for the paper's claims. It means that the factors include everything that the
	// SPEC may set, so a SPEC with any further setting is a different case. A user's claim may give
	// only some factors, and the runner checks that they select exactly one case of the grid.
	complete bool
	cpuOnly  bool   // never match a record from a device
	transfer string // the transfer mode of a timed case of Gompresso, if it runs on a device
	bothTies bool   // see [Case.UnderBothTies]
}

// Selected returns the case of a user's grid that has these factors. If the grid runs the case on both
// the CPU and a device, cpuOnly chooses the one on the CPU.
func Selected(factors factor.Set, cpuOnly bool) Case { return Case{factors: factors, cpuOnly: cpuOnly} }

// InPaper returns the case of a codec with the paper's settings.
func InPaper(adapter string) Case {
	c := Case{factors: factor.Set{factor.Codec: {Text: adapter}}, complete: true}
	for key, value := range paper.Settings(adapter) {
		c = c.With(factor.Name(key), value)
	}
	if paper.IsGompresso(adapter) {
		c = c.With("search", "chains").With("ties", "nearest")
	}
	return c
}

// With returns the case with another value of one factor.
func (c Case) With(name factor.Name, value string) Case {
	c.factors = maps.Clone(c.factors)
	c.factors[name] = name.Parse(value)
	return c
}

// Timed returns the case of Gompresso that runs on the run's GPU, with these transfers timed.
// In a run without a GPU it is the case on the run's own back end.
func (c Case) Timed(transfer string) Case {
	c.transfer = transfer
	return c
}

// Exhaustive returns the case of Gompresso with the paper's search, which its ratios and counts need.
func (c Case) Exhaustive() Case { return c.With("search", "exhaustive") }

// UnderBothTies stands for two cases, one with ties=nearest and one with ties=oldest. The paper does
// not say which of two equally long matches it takes, so a value's interval covers both results.
func (c Case) UnderBothTies() Case {
	c.bothTies = true
	return c.Exhaustive()
}

// String names the case by what sets it apart from the paper's settings.
func (c Case) String() string {
	if !c.complete {
		return "the case with " + c.factors.String()
	}
	adapter := c.factors[factor.Codec].Text
	usual, spec := InPaper(adapter).factors, spectext.Spec{Name: adapter}
	for _, name := range c.factors.Names() {
		if name == "preset" || c.factors[name] != usual[name] {
			spec = spec.With(string(name), name.Format(c.factors[name]))
		}
	}
	return spec.String()
}

// unrecorded lists the parameters that the first release did not record, with the values that it used.
var unrecorded = factor.Set{"search": {Text: "chains"}, "ties": {Text: "nearest"}, "copy": {Text: "lane"}}

// Matches reports whether a record is of this case, on any back end unless the case names one.
func (c Case) Matches(r *results.Record) bool {
	has := factor.Of(r)
	if !c.complete {
		return has.Includes(c.factors) && (!c.cpuOnly || r.Device == nil)
	}
	for name, value := range unrecorded {
		has[name] = cmp.Or(has[name], value)
	}
	for _, set := range spectext.Split(r.Codec).Settings {
		_, named := c.factors[factor.OfParam(set.Key)]
		if !named && set.Key != "backend" && set.Key != "device" {
			return false
		}
	}
	return has.Includes(c.factors)
}

// place adds the run's back end and device to a timed case of Gompresso. A SPEC in --codecs that
// chooses another back end therefore cannot be mistaken for the claim's case.
func (c Case) place(records []results.Record) Case {
	if c.transfer == "" || len(records) == 0 {
		return c
	}
	plan := records[0].Plan
	if plan.Backend == "" {
		plan = inferPlace(records)
	}
	onGPU := slices.ContainsFunc(records, func(r results.Record) bool {
		return r.OnGPU() && r.Params["device"] == plan.Device
	})
	if plan.Device != "" && (onGPU || plan.Backend == "opencl") {
		return c.With("backend", "opencl").With("device", plan.Device).With("transfer", c.transfer).With("copy", "lane")
	}
	return c.With("backend", plan.Backend)
}

// lacksDevice reports whether a placed case is one that only a device can run, in a run without one.
func (c Case) lacksDevice() bool {
	return c.complete && c.factors["strategy"].Text == paper.SpillMRR && c.factors["backend"].Text != "opencl"
}

// inferPlace finds the back end and the device of older records, whose plan does not name them. Every
// experiment plans Gompresso's own cases before any others, so the first of those has the answer.
func inferPlace(records []results.Record) (plan results.Plan) {
	for _, r := range slices.SortedFunc(slices.Values(records), byPlan) {
		if paper.IsGompresso(r.Adapter) && r.Params["search"] != "exhaustive" {
			plan.Backend = cmp.Or(plan.Backend, r.Params["backend"])
			plan.Device = cmp.Or(plan.Device, r.Params["device"])
		}
	}
	return plan
}

func byPlan(a, b results.Record) int { return a.Plan.Index - b.Plan.Index }

// find returns the single record of the case that has the metric. If there is none, or several that
// differ, it returns the need that is not met.
func (c Case) find(records []results.Record, m metric.Metric) (*results.Record, results.Need) {
	matches := results.Filter(records, func(r *results.Record) bool { return !r.BaselineOnly && c.Matches(r) })
	usable := results.Filter(matches, func(r *results.Record) bool {
		return r.OK() && (!m.IsTimed() || m.Timing(r) != nil) && (m.Needs != metric.Counts || r.Counts != nil)
	})
	slices.SortFunc(usable, byPlan)
	switch {
	case len(usable) == 0 && slices.ContainsFunc(matches, func(r results.Record) bool { return !r.OK() }):
		return nil, results.NeedsWorkingCase
	case len(usable) == 0:
		return nil, results.NeedsCase
	}
	// A case may be both timed and counted, in two records that have the same compressed bytes.
	for _, other := range usable[1:] {
		if m.IsTimed() || other.CompressedSize != usable[0].CompressedSize {
			return nil, results.NeedsSingleCase
		}
	}
	return &usable[0], 0
}
