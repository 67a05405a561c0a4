package experiments

import (
	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

var fig09b = Experiment{
	Name: "fig09b", Summary: "bytes resolved in each round of MRR", timing: runner.Nothing,
	Sweep: Sweep{Flag: "mrr-windows", Help: "windows", Default: "8KiB"},
	panels: func(e *setting, windows []string) ([]runner.Panel, error) {
		specs := with([]string{paperByte + papersSearch + ":strategy=mrr"}, "window", windows...)
		return e.onEach(bothRoles, true, underBothTies(specs...)...), nil
	},
	claims: []judge.Claim{
		ofMRR("rounds", "Mean rounds of MRR", "about 3", []string{wiki}, judge.Near(3, 25), meanRounds),
		ofMRR("rounds", "Mean rounds of MRR", "about 4", []string{matrix}, judge.Near(4, 25), meanRounds),
		ofMRR("later-bytes", "Percent of back-reference bytes copied after round 1", "relatively few", bothRoles, judge.AtMost(33), func(c *results.Counts) float64 {
			return 100 * (1 - float64(append(c.RoundBytes, 0)[0])/float64(c.MatchBytes))
		}),
		ofMRR("match-length", "Mean length of a match", "close to 16", bothRoles, judge.Near(16, 25), (*results.Counts).MeanMatchLength),
	},
}

func meanRounds(c *results.Counts) float64 { return c.PerGroup(c.Rounds) }

// ofMRR is a claim about what MRR meets in a data set.
func ofMRR(id, statement, paper string, roles []string, r judge.Rule, value func(*results.Counts) float64) judge.Claim {
	return judge.Claim{
		ID: id, Statement: statement, Paper: paper, Roles: roles, Needs: []judge.Need{judge.NeedsPaperSearch}, Rule: r, Fitted: []string{"wiki-like", "matrix-like"},
		Value: func(ev *judge.Evidence) results.Estimate {
			return results.Exact(value(judge.Counts(ev.Parsed("gompresso-byte", "window=8192"))))
		},
	}
}
