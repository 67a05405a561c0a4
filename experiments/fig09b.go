package experiments

import "github.com/gompbench/gompbench/results"

var fig09b = Experiment{
	Name: "fig09b", Summary: "bytes resolved in each round of MRR", timing: nothing,
	Sweep: Sweep{"mrr-windows", "windows", "8KiB"},
	panels: func(e *setting, windows []string) ([]panel, error) {
		specs := with([]string{paperByte + papersSearch + ":strategy=mrr"}, "window", windows...)
		return e.onEach(bothRoles, true, underBothTies(specs...)...), nil
	},
	claims: []claim{
		ofMRR("rounds", "Mean rounds of MRR", "about 3", []string{wiki}, near(3, 25), meanRounds),
		ofMRR("rounds", "Mean rounds of MRR", "about 4", []string{matrix}, near(4, 25), meanRounds),
		ofMRR("later-bytes", "Percent of back-reference bytes copied after round 1", "relatively few", bothRoles, atMost(33), func(c *results.Counts) float64 {
			return 100 * (1 - float64(append(c.RoundBytes, 0)[0])/float64(c.MatchBytes))
		}),
		ofMRR("match-length", "Mean length of a match", "close to 16", bothRoles, near(16, 25), (*results.Counts).MeanMatchLength),
	},
}

func meanRounds(c *results.Counts) float64 { return c.PerGroup(c.Rounds) }

// ofMRR is a claim about what MRR meets in a data set.
func ofMRR(id, statement, paper string, roles []string, r rule, value func(*results.Counts) float64) claim {
	return claim{
		id: id, statement: statement, paper: paper, roles: roles, needs: []need{needsPaperSearch}, rule: r, fitted: []string{"wiki-like", "matrix-like"},
		value: func(ev *evidence) results.Estimate {
			return results.Exact(value(counts(ev.parsed("gompresso-byte", "window=8192"))))
		},
	}
}
