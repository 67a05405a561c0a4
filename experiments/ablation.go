package experiments

import (
	"slices"
	"strings"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/experiments/internal/runner"
	"github.com/gompbench/gompbench/results"
)

// towardsZlib are the changes that lead from the paper's Gompresso/Bit to zlib's parameters,
// or as near to them as the format goes. The last puts a priced parse in place of the greedy one.
var towardsZlib = []string{"strategy=mrr", "window=32KiB", "lookahead=255", "block=2MiB", "cwl=12", "subblock=65536", "search=chains:level=5"}

var ablation = Experiment{
	Name: "ablation", Summary: "what each of the paper's choices costs",
	panels: func(e *setting, _ []string) ([]runner.Panel, error) {
		base := paperBit + papersSearch
		steps, alone := []string{base}, []string(nil)
		for i, change := range towardsZlib {
			if steps = append(steps, amend(steps[i], change)); i > 0 {
				alone = append(alone, amend(base, change))
			}
		}
		bytes := []string{paperByte + papersSearch, amend(paperByte+papersSearch, towardsZlib[0])}
		timed := slices.Concat(e.onAnyCPU(steps), e.Available("zlib-c", "zlib")[:1], e.onAnyCPU(bytes))
		return slices.Concat(e.onEach(bothRoles, true, timed...), e.counted(bothRoles, slices.Concat(alone, oldest(base, amend(base, "cwl=12")))...)), nil
	},
	timing: runner.Both,
	claims: []judge.Claim{{
		ID: "loss-from-cwl", Statement: "Percent of Bit's loss to zlib that codewords of 12 bits win back", Paper: "the limit is the cause",
		Roles: bothRoles, Needs: []judge.Need{judge.NeedsPaperSearch}, Rule: judge.AtLeast(50),
		Value: func(ev *judge.Evidence) results.Estimate {
			with := func(cwl string) float64 {
				return ev.Parsed("gompresso-bit", "strategy=de", "window=8192", "lookahead=64", "block=262144", "subblock=16", cwl).Ratio()
			}
			loss := zlib(ev).Ratio() - with("cwl=10")
			if loss <= 0 {
				ev.Lacks("an input on which Bit's ratio is below zlib's")
			}
			return results.Exact(100 * (with("cwl=12") - with("cwl=10")) / loss)
		},
	}},
}

// amend returns a SPEC with the settings of change in place of any that it had for their keys.
func amend(spec, change string) string {
	kept := slices.DeleteFunc(strings.Split(spec, ":"), func(setting string) bool {
		key, _, _ := strings.Cut(setting, "=")
		return strings.Contains(":"+change, ":"+key+"=")
	})
	return strings.Join(append(kept, change), ":")
}
