package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/results"
)

// An answer opens the report: what holds, what does not, and what would settle the rest.
type answer struct {
	Groups []verdictGroup
	Open   []openGroup
}

// A verdictGroup is the claims with one verdict on one dataset.
type verdictGroup struct {
	Verdict results.Verdict
	Data    string // empty if the claims do not say
	Claims  []results.Claim
}

// An openGroup counts the untestable claims that need one thing, such as a GPU. A claim may be in several.
type openGroup struct {
	results.Remedy
	Count                    int
	Agree, Disagree, Unclear int // their indications
}

var verdictTitles = map[results.Verdict]string{
	results.Reproduced: "Holds", results.NotReproduced: "Does not hold",
	results.Inconclusive: "Inconclusive", results.NotTestable: "Not testable here",
}

func answerOf(claims []results.Claim) (a answer) {
	order := []results.Verdict{results.Reproduced, results.NotReproduced, results.Inconclusive, results.NotTestable}
	for _, verdict := range order {
		for _, c := range claims {
			// A claim that says what would settle it is counted under that.
			if c.Verdict == verdict && (verdict != results.NotTestable || remediesOf(c) == nil) {
				a.list(c)
			}
		}
	}
	for _, c := range claims {
		for _, remedy := range remediesOf(c) {
			a.await(c, remedy)
		}
	}
	return a
}

func (a *answer) list(c results.Claim) {
	data := dataOf(c)
	i := slices.IndexFunc(a.Groups, func(g verdictGroup) bool { return g.Verdict == c.Verdict && g.Data == data })
	if i < 0 {
		i, a.Groups = len(a.Groups), append(a.Groups, verdictGroup{Verdict: c.Verdict, Data: data})
	}
	a.Groups[i].Claims = append(a.Groups[i].Claims, c)
}

func (a *answer) await(c results.Claim, remedy results.Remedy) {
	i := slices.IndexFunc(a.Open, func(g openGroup) bool { return g.Remedy == remedy })
	if i < 0 {
		i, a.Open = len(a.Open), append(a.Open, openGroup{Remedy: remedy})
	}
	g := &a.Open[i]
	g.Count++
	switch c.Finding.Indication.Leaning {
	case results.Agrees:
		g.Agree++
	case results.Disagrees:
		g.Disagree++
	case results.Unclear:
		g.Unclear++
	}
}

// settled returns the claims that were tested, by their verdict.
func settled(claims []results.Claim) (all []results.Claim) {
	for _, verdict := range []results.Verdict{results.Reproduced, results.NotReproduced, results.Inconclusive} {
		for _, c := range claims {
			if c.Verdict == verdict {
				all = append(all, c)
			}
		}
	}
	return all
}

// A waitingGroup is the claims that are not testable, and that the same remedies would settle.
type waitingGroup struct {
	Remedies []results.Remedy
	Claims   []results.Claim
}

func waiting(claims []results.Claim) (groups []waitingGroup) {
	for _, c := range claims {
		if c.Verdict != results.NotTestable {
			continue
		}
		remedies := remediesOf(c)
		i := slices.IndexFunc(groups, func(g waitingGroup) bool { return slices.Equal(g.Remedies, remedies) })
		if i < 0 {
			i, groups = len(groups), append(groups, waitingGroup{Remedies: remedies})
		}
		groups[i].Claims = append(groups[i].Claims, c)
	}
	return groups
}

// dataOf names the data that a verdict rests on. A claim without a Finding does not say.
func dataOf(c results.Claim) string {
	evidence := c.Finding.Evidence
	switch d := evidence.Dataset; {
	case d == results.Dataset{} || c.Verdict == results.NotTestable:
		return ""
	case c.Paper == "" && d.Origin != results.Head:
		return d.Label() // a user's claim does not measure its data against the paper's
	}
	return evidence.Data()
}

// remediesOf returns what is needed to test a claim. A claim without a Finding has that only as text.
func remediesOf(c results.Claim) (remedies []results.Remedy) {
	for i, need := range c.Finding.Needs {
		remedy := c.Remedies[i]
		if need != 0 {
			remedy = need.Remedy()
		}
		if remedy.Lacks != "" {
			remedies = append(remedies, remedy)
		}
	}
	return remedies
}

// Title returns the group's heading.
func (g verdictGroup) Title() string {
	if g.Data == "" {
		return verdictTitles[g.Verdict]
	}
	return verdictTitles[g.Verdict] + " on " + g.Data
}

// WasTested reports whether the run had what the group's claims need.
func (g verdictGroup) WasTested() bool { return g.Verdict != results.NotTestable }

// Leaning sums up the group's indications.
func (g openGroup) Leaning() string {
	var parts []string
	add := func(n int, direction string) {
		if n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", direction))
		}
	}
	add(g.Agree, "for")
	add(g.Disagree, "against")
	add(g.Unclear, "unclear")
	return strings.Join(parts, ", ")
}
