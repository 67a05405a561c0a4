package report

import (
	"slices"
	"testing"

	"github.com/gompbench/gompbench/results"
)

func TestTheAnswerGroupsByFindings(t *testing.T) {
	prefix := results.Dataset{
		Name: "head of enwik9", Of: "enwik9", Role: "wiki", Origin: results.Head, Size: 1e7, Whole: 1e9,
	}
	settled := func(v results.Verdict, timed bool) results.Claim {
		evidence := results.Evidence{Dataset: prefix, Timed: timed}
		return results.Claim{
			Verdict: v, Paper: "3", Basis: "misleading; words", Finding: results.Finding{Evidence: evidence},
		}
	}
	open := func(leaning results.Leaning, needs [4]results.Need) results.Claim {
		finding := results.Finding{Needs: needs, Indication: results.Indication{Leaning: leaning}}
		return results.Claim{Verdict: results.NotTestable, Indication: "unclear: misleading words", Finding: finding}
	}
	a := answerOf([]results.Claim{
		settled(results.NotReproduced, false), settled(results.Reproduced, false), settled(results.Reproduced, true),
		open(results.Agrees, [4]results.Need{results.NeedsGPU}),
		open(results.Disagrees, [4]results.Need{results.NeedsGPU, results.NeedsMatrix}),
		open(results.NoneWithoutCases, [4]results.Need{results.NeedsGPU}),
	})
	const title = "Holds on the first 10.0 MB of enwik9, 1.00% of it"
	if len(a.Groups) != 2 || a.Groups[0].Title() != title || len(a.Groups[0].Claims) != 2 {
		t.Errorf("%+v", a.Groups)
	}
	want := []openGroup{{results.NeedsGPU.Remedy(), 3, 1, 1, 0}, {results.NeedsMatrix.Remedy(), 1, 0, 1, 0}}
	if !slices.Equal(a.Open, want) || a.Open[0].Leaning() != "1 for, 1 against" {
		t.Errorf("%+v", a.Open)
	}
}

func TestClaimsWithoutAFindingAreListed(t *testing.T) {
	gpu := results.Remedy{Lacks: "a GPU", Do: "find one"}
	a := answerOf([]results.Claim{
		{Verdict: results.NotTestable},
		{Verdict: results.NotTestable, Remedies: [4]results.Remedy{gpu}},
		{Verdict: results.Reproduced, Basis: "my data; counted"},
	})
	if len(a.Groups) != 2 || a.Groups[0].Title() != "Holds" || a.Groups[1].Title() != "Not testable here" {
		t.Errorf("%+v", a.Groups)
	}
	if !slices.Equal(a.Open, []openGroup{{Remedy: gpu, Count: 1}}) {
		t.Errorf("%+v", a.Open)
	}
}
