package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

var fig09b = Experiment{
	Name: "fig09b", Summary: "bytes resolved in each round of MRR",
	Sweep: Sweep{Flag: "mrr-windows", Help: "window sizes at which to count the rounds of MRR", Default: "8KiB"},
	grids: func(_ setting, windows []string) ([]runner.Grid, error) {
		specs := with([]string{paperByte + papersSearch + ":strategy=mrr"}, "window", windows...)
		return []runner.Grid{onEach(bothRoles, underBothTies(specs...), metric.Counts)}, nil
	},
	claims: []judge.Claim{
		ofMRR("rounds", "Mean number of MRR rounds per group of 32 sequences", "about 3",
			[]string{wiki}, judge.Near(3, 25), judge.Of(metric.MeanRounds, countedMRR)),
		ofMRR("rounds", "Mean number of MRR rounds per group of 32 sequences", "about 4",
			[]string{matrix}, judge.Near(4, 25), judge.Of(metric.MeanRounds, countedMRR)),
		ofMRR("later-bytes", "Percent of back-reference bytes copied after round 1", "relatively few",
			bothRoles, judge.AtMost(33),
			judge.Formula(metric.MeanRounds, []judge.Case{countedMRR}, percentAfterFirstRound)),
		ofMRR("match-length", "Mean match length in bytes", "close to 16",
			bothRoles, judge.Near(16, 25), judge.Of(metric.MeanMatchLength, countedMRR)),
	},
}

var countedMRR = byteUnder("mrr").UnderBothTies()

func percentAfterFirstRound(r []*results.Record) results.Estimate {
	var first int64
	if bytes := r[0].Counts.RoundBytes; len(bytes) > 0 {
		first = bytes[0]
	}
	return results.Exact(100 * (1 - float64(first)/float64(r[0].Counts.MatchBytes)))
}

// ofMRR is a claim about the back-references that MRR has to resolve in a dataset.
func ofMRR(id, statement, inPaper string, roles []string, rule judge.Rule, value judge.Value) judge.Claim {
	return judge.Claim{
		ID: id, Statement: statement, Paper: inPaper, Roles: roles, Rule: rule, Value: value,
		Fitted: []string{"wiki-like", "matrix-like"},
	}
}
