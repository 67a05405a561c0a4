package synth

import (
	"fmt"
	"strconv"
)

// Wiki returns size bytes in the manner of a MediaWiki XML dump, in a made-up language.
// It is calibrated to the English Wikipedia; docs/data.md has the figures.
func Wiki(size int, seed uint64) []byte {
	w := wiki{source: newSource(seed), out: make([]byte, 0, size+1<<16)}
	w.inventWords()
	w.add("<mediawiki generator=\"gompbench\">\n")
	for id := 1; len(w.out) < size; id += 1 + w.below(4) {
		w.page(id, size)
	}
	return w.out[:size]
}

const (
	vocabularyBits = 15
	topicBits      = 8
)

type wiki struct {
	source
	out    []byte
	words  []string
	topic  [1 << topicBits]int // the words that the page favours
	last   int                 // the word before
	recent [16]int             // some of those before it
	links  [6][2]int           // where recent phrases lie in out
}

// inventWords makes a vocabulary in which the commoner words are the shorter.
func (w *wiki) inventWords() {
	onsets := []string{
		"t", "s", "r", "n", "", "l", "d", "m", "c", "p", "th", "h", "b", "f", "w", "g",
		"st", "v", "pr", "ch", "k", "tr", "sh", "y", "gr", "j", "pl", "qu", "z", "cl", "x", "br",
	}
	vowels := []string{"e", "a", "i", "o", "e", "u", "a", "i", "o", "ea", "ou", "io", "y", "ie", "ai", "oo"}
	codas := []string{"", "n", "s", "r", "", "t", "d", "l", "ng", "nt", "m", "c", "st", "nd", "ns", "ll"}
	w.words = make([]string, 1<<vocabularyBits)
	for rank := range w.words {
		syllables := 1
		for limit := 40; limit < rank && w.chance(62); limit *= 6 {
			syllables++
		}
		for range syllables {
			w.words[rank] += onsets[w.skewed(5)] + vowels[w.skewed(4)]
		}
		w.words[rank] += codas[w.skewed(4)]
	}
}

func (w *wiki) add(s string) { w.out = append(w.out, s...) }

func (w *wiki) number(n int) { w.out = strconv.AppendInt(w.out, int64(n), 10) }

// word adds a word from one of four sources, which give the text repeats at different distances: a common
// successor of the last word, a recent word, a word of the page's topic, or any word by Zipf's law.
func (w *wiki) word(capital bool) {
	switch draw := w.below(100); {
	case draw < 22: // one that often follows the last
		w.last = (w.last*31 + 7 + w.skewed(2)) % 61
	case draw < 33:
		w.last = w.recent[w.below(len(w.recent))]
	case draw < 50:
		w.last = w.topic[w.skewed(topicBits)]
	default:
		w.last = w.skewed(vocabularyBits)
	}
	w.recent[w.below(len(w.recent))] = w.last
	start := len(w.out)
	w.add(w.words[w.last])
	if capital {
		w.out[start] -= 'a' - 'A'
	}
}

// name adds a few words with capitals, or repeats such a phrase.
func (w *wiki) name() {
	recent := &w.links[w.below(len(w.links))]
	if recent[1] > 0 && w.chance(36) {
		w.out = append(w.out, w.out[recent[0]:recent[1]]...)
		return
	}
	recent[0] = len(w.out)
	w.word(true)
	for range w.below(3) {
		w.add(" ")
		w.word(w.chance(50))
	}
	recent[1] = len(w.out)
}

func (w *wiki) page(id, size int) {
	for i := range w.topic {
		w.topic[i] = 64 + w.below(len(w.words)-64)
	}
	w.add("  <page>\n    <title>")
	w.name()
	w.out = fmt.Appendf(w.out, "</title>\n    <ns>0</ns>\n    <id>%d</id>\n", id)
	w.out = fmt.Appendf(w.out, "    <revision>\n      <id>%d</id>\n", w.below(1<<29))
	w.out = fmt.Appendf(w.out, "      <timestamp>20%02d-%02d-%02dT%02d:%02d:%02dZ</timestamp>\n",
		w.below(15), 1+w.below(12), 1+w.below(28), w.below(24), w.below(60), w.below(60))
	w.out = fmt.Appendf(w.out, "      <contributor>\n        <id>%d</id>\n      </contributor>\n", w.skewed(24))
	w.add("      <text xml:space=\"preserve\">")
	for sections := w.skewed(5); sections > 0 && len(w.out) < size; sections-- {
		w.section()
	}
	w.add("</text>\n      <model>wikitext</model>\n      <format>text/x-wiki</format>\n    </revision>\n  </page>\n")
}

func (w *wiki) section() {
	w.add("\n== ")
	w.name()
	w.add(" ==\n")
	switch draw := w.below(100); {
	case draw < 14:
		for range 4 + w.below(24) {
			w.add("* [[")
			w.name()
			w.add("]]\n")
		}
	case draw < 34:
		w.table()
	default:
		for range 4 + w.below(24) {
			w.sentence()
		}
	}
}

func (w *wiki) table() {
	w.add("{| class=&quot;wikitable&quot;\n")
	for range 4 + w.below(30) {
		w.add("|-\n| [[")
		w.name()
		w.add("]]")
		for range 4 {
			w.add(" || align=right | ")
			w.number(w.skewed(18))
		}
		w.add("\n")
	}
	w.add("|}\n")
}

func (w *wiki) sentence() {
	w.word(true)
	for range 6 + w.below(24) {
		w.add(" ")
		switch draw := w.below(100); {
		case draw < 6:
			w.add("[[")
			w.name()
			w.add("]]")
		case draw < 8:
			w.number(1800 + w.below(215))
		case draw < 12:
			w.name()
		default:
			w.word(false)
		}
		if w.chance(7) {
			w.add(",")
		}
	}
	w.add(". ")
	if w.chance(24) {
		w.citation()
	}
}

func (w *wiki) citation() {
	w.add("&lt;ref&gt;{{cite " + pick(w.source, []string{"web", "book", "journal", "news"}))
	for _, field := range []string{" |last=", " |first=", " |title=", " |work=", " |publisher="} {
		if w.chance(65) {
			w.add(field)
			w.name()
		}
	}
	w.add(" |year=")
	w.number(1950 + w.below(65))
	w.add(" |id=")
	w.number(w.below(1 << 30))
	w.add("}}&lt;/ref&gt; ")
}
