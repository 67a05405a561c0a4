package plots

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

// A verdictGroup is the claims with one verdict on one data set.
type verdictGroup struct {
	Title   string
	Verdict results.Verdict
	Claims  []results.Claim
}

// An openGroup is the claims that wait for one thing. A claim may wait for several.
type openGroup struct {
	results.Remedy
	Count   int
	Leaning string
}

func answerOf(claims []results.Claim) (a answer) {
	titles := map[results.Verdict]string{results.Reproduced: "Holds on ", results.NotReproduced: "Does not hold on ", results.Inconclusive: "Inconclusive on "}
	for _, verdict := range []results.Verdict{results.Reproduced, results.NotReproduced, results.Inconclusive} {
		for _, c := range claims {
			if c.Verdict != verdict {
				continue
			}
			data, _, _ := strings.Cut(c.Basis, "; ")
			title := titles[verdict] + strings.Replace(data, "head of", "the head of", 1)
			i := slices.IndexFunc(a.Groups, func(g verdictGroup) bool { return g.Title == title })
			if i < 0 {
				i, a.Groups = len(a.Groups), append(a.Groups, verdictGroup{Title: title, Verdict: verdict})
			}
			a.Groups[i].Claims = append(a.Groups[i].Claims, c)
		}
	}
	for _, c := range claims {
		for _, remedy := range c.Remedies {
			if remedy.Lacks != "" && !slices.ContainsFunc(a.Open, func(g openGroup) bool { return g.Remedy == remedy }) {
				a.Open = append(a.Open, waitingFor(remedy, claims))
			}
		}
	}
	return a
}

func waitingFor(remedy results.Remedy, claims []results.Claim) openGroup {
	g, leanings := openGroup{Remedy: remedy}, map[string]int{}
	for _, c := range claims {
		if slices.Contains(c.Remedies[:], remedy) {
			leaning, _, _ := strings.Cut(c.Indication, ":")
			leanings[leaning]++
			g.Count++
		}
	}
	var parts []string
	for _, leaning := range [][2]string{{"agrees", "for"}, {"disagrees", "against"}, {"unclear", "unclear"}} {
		if n := leanings[leaning[0]]; n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", leaning[1]))
		}
	}
	g.Leaning = strings.Join(parts, ", ")
	return g
}
