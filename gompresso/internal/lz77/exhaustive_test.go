package lz77

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/synth"
)

// bruteForce compares the cursor with every place in the window.
func bruteForce(src []byte, params Params) []Sequence {
	p := Parser{src: src, params: params}
	for pos := 0; pos+wordSize <= len(src); {
		p.emitLongLiterals(pos)
		var best match
		for from := pos - 1; from >= max(pos-params.Window, 0); from-- {
			n := 0
			longest := min(params.Lookahead, len(src)-pos)
			for n < longest && src[from+n] == src[pos+n] && (!params.DE || from+n < p.warpHWM) {
				n++
			}
			if n > best.length || n == best.length && params.Oldest {
				best = match{n, pos - from}
			}
		}
		pos++
		if best.length >= MinMatch {
			p.emitSequence(pos-1, best)
			pos = p.anchor
		}
	}
	p.finish()
	return p.sequences
}

func TestExhaustiveSearchEqualsBruteForce(t *testing.T) {
	twoLetters := samples.Random(9000, 1)
	for i := range twoLetters {
		twoLetters[i] &= 1
	}
	inputs := append(samples.Edges(9000), samples.Sample{Name: "two letters", Data: twoLetters})
	r, parser := rand.New(rand.NewPCG(1, 1)), new(Parser)
	check := func(name string, src []byte, params Params) {
		params.Method, params.HashBytes = Exhaustive, MinMatch
		if got, _ := parser.Parse(src, params); !slices.Equal(got, bruteForce(src, params)) {
			t.Errorf("%s differs with %+v", name, params)
		}
	}
	for _, in := range inputs {
		for i := range 12 {
			params := Params{Window: 8192, Lookahead: 64, DE: i&1 == 1, Oldest: i&2 == 2}
			if i >= 4 {
				params.Window, params.Lookahead = 16+r.IntN(1<<r.IntN(12)), MinMatch+r.IntN(MaxLength-MinMatch+1)
			}
			check(in.Name, in.Data, params)
		}
	}
	// The links of the chains wrap around, and the farthest offset is in use.
	long := slices.Repeat(append(synth.Wiki(900, 1), samples.Mixed(MaxOffset-900, 2)...), 3)[:ringSize+9000]
	check("a long block", long, Params{Window: MaxOffset, Lookahead: MaxLength, Oldest: true})
}

func TestTiesUnderEveryMethod(t *testing.T) {
	src := []byte("0123456789a0123456789b0123456789c........")
	for method := Greedy; method <= Exhaustive; method++ {
		for _, c := range []struct {
			oldest bool
			offset uint32
		}{{false, 11}, {true, 22}} {
			params := Params{Window: 99, Lookahead: 64, Method: method, Depth: 4, HashBytes: MinMatch, Oldest: c.oldest}
			got, _ := new(Parser).Parse(src, params)
			if got[1].Offset != c.offset {
				t.Errorf("method %d, oldest %v: %v", method, c.oldest, got)
			}
		}
	}
}
