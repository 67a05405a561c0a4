package finder

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/synth"
)

// everyTable has each number of ways, for strings of one word and of two.
var everyTable = []Table{{4, 10, 1}, {5, 10, 2}, {8, 12, 4}, {9, 10, 1}, {16, 10, 2}, {40, 10, 4}}

func blocks() [][]byte {
	text := synth.Wiki(20000, 1)
	return [][]byte{
		text, text[:9], text[:47], text[:300], synth.Hollywood(20000, 1), make([]byte, 3000),
		samples.Random(3000, 1), bytes.Repeat(text[:700], 5),
	}
}

func testRules(window, repeats int) *Rules {
	r := &Rules{Window: int64(window), Repeats: [4]int64{1, 1, 1, 1}, RepeatCount: int64(repeats)}
	r.LazySteps, r.SureLength, r.Delay = 2, 40, Score(3)
	r.SetLengths(MinMatch, 200, func(length int) int32 { return 8*int32(length) - 10 })
	for width := range int32(len(r.ByOffset)) {
		r.ByOffset[width], r.ByRepeat[width] = Score(-2*width), Score(-1)
	}
	return r
}

type placedMatch struct{ pos, length, source int }

// parse returns the matches that a lazy parser would take.
func parse(src []byte, r *Rules) (found []placedMatch) {
	var f Finder
	f.Reset(src, everyTable)
	for pos := 1; pos < f.Limit(); {
		if pos >= f.End() {
			f.Enter(pos, math.MaxInt)
		}
		var m Match
		pos, m = f.Next(pos, r)
		if m != 0 {
			found = append(found, placedMatch{pos, m.Length(), m.Source()})
			r.Repeats = [4]int64{int64(pos - m.Source()), r.Repeats[0], r.Repeats[1], r.Repeats[2]}
			pos += m.Length()
		}
	}
	return found
}

// candidates returns the matches of every position.
func candidates(src []byte, window int) (found []placedMatch) {
	var f Finder
	f.Reset(src, everyTable)
	for pos := 1; pos < f.Limit(); pos++ {
		if pos >= f.End() {
			f.Enter(pos, math.MaxInt)
		}
		for _, c := range f.Compare(make([]Candidate, MaxCandidates), pos, window) {
			found = append(found, placedMatch{pos, int(c.Length), pos - int(c.Offset)})
		}
	}
	return found
}

func TestMatchesAreTrueAndInTheWindow(t *testing.T) {
	const window = 1000
	total := 0
	for i, src := range blocks() {
		for _, m := range slices.Concat(parse(src, testRules(window, 4)), candidates(src, window)) {
			total++
			inWindow := m.source >= 0 && m.source < m.pos && m.pos-m.source <= window
			if !inWindow || m.length < MinMatch || !bytes.Equal(src[m.pos:][:m.length], src[m.source:][:m.length]) {
				t.Fatalf("block %d: %+v is no match", i, m)
			}
		}
	}
	if total < 10000 {
		t.Errorf("only %d matches were found", total)
	}
}
