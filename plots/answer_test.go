package plots

import (
	"testing"

	"github.com/gompbench/gompbench/results"
)

func TestTheAnswerGroupsVerdictsAndRemedies(t *testing.T) {
	gpu, data := results.Remedy{Lacks: "a GPU", Do: "find one"}, results.Remedy{Lacks: "data", Do: "fetch it"}
	a := answerOf([]results.Claim{
		{Verdict: results.NotReproduced, Basis: "head of enwik9; counted"},
		{Verdict: results.Reproduced, Basis: "head of enwik9; counted"},
		{Verdict: results.Reproduced, Basis: "head of enwik9; a CPU"},
		{Verdict: results.NotTestable, Indication: "agrees: 6", Remedies: [4]results.Remedy{gpu}},
		{Verdict: results.NotTestable, Indication: "disagrees: 2", Remedies: [4]results.Remedy{gpu, data}},
		{Verdict: results.NotTestable, Indication: "none: no cases", Remedies: [4]results.Remedy{gpu}},
	})
	if len(a.Groups) != 2 || a.Groups[0].Title != "Holds on the head of enwik9" || len(a.Groups[0].Claims) != 2 {
		t.Errorf("%+v", a.Groups)
	}
	if len(a.Open) != 2 || a.Open[0] != (openGroup{gpu, 3, "1 for, 1 against"}) || a.Open[1] != (openGroup{data, 1, "1 against"}) {
		t.Errorf("%+v", a.Open)
	}
}
