package experiments

import "github.com/gompbench/gompbench/results"

var fig09b = Experiment{
	Name: "fig09b", Summary: "bytes resolved in each round of MRR", timing: nothing,
	Sweep: Sweep{"mrr-windows", "windows", "8KiB"},
	panels: func(e *setting, windows []string) ([]panel, error) {
		return e.onEach(bothRoles, true, with([]string{paperByte + ":strategy=mrr"}, "window", windows...)...), nil
	},
	claims: []claim{
		{"rounds", "Mean rounds of MRR", "about 3", []string{wiki}, []need{needsRealData}, near(3, 25), counted(meanRounds)},
		{"rounds", "Mean rounds of MRR", "about 4", []string{matrix}, []need{needsRealData}, near(4, 25), counted(meanRounds)},
		{"later-bytes", "Percent of back-reference bytes copied after round 1", "relatively few", bothRoles, []need{needsRealData}, atMost(33),
			counted(func(c *results.Counts) float64 {
				return 100 * (1 - float64(append(c.RoundBytes, 0)[0])/float64(c.MatchBytes))
			})},
		{"match-length", "Mean length of a match", "close to 16", bothRoles, []need{needsRealData}, near(16, 25), counted((*results.Counts).MeanMatchLength)},
	},
}

func meanRounds(c *results.Counts) float64 { return c.PerGroup(c.Rounds) }

func counted(value func(*results.Counts) float64) func(*evidence) results.Estimate {
	return func(ev *evidence) results.Estimate {
		return results.Exact(value(counts(ev.one("gompresso-byte", "window=8192"))))
	}
}
