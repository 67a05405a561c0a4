package warp

import (
	"errors"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/kernels"
)

// byteBlock codes short sequences by hand.
func byteBlock(literals string, sequences ...token) kernels.Block {
	payload := append([]byte{byte(len(sequences)), byte(len(literals)), 0, 0}, literals...)
	for _, s := range sequences {
		payload = append(payload, (max(s.matchLength, 3)-3)<<4|s.literalLength)
	}
	for _, s := range sequences {
		payload = append(payload, byte(s.offset), byte(s.offset>>8))
	}
	return kernels.Block{Coding: kernels.Byte, Payload: payload}
}

func TestRounds(t *testing.T) {
	for name, c := range map[string]struct {
		block   kernels.Block
		want    string
		sc, mrr []int // the round of each lane
		steps   int64 // under MRR
	}{
		"two lanes wait for the first, as in Figure 6": {
			byteBlock("abcdxy", token{4, 4, 4}, token{1, 4, 5}, token{1, 4, 11}), "abcdabcdxabcdydabc", []int{1, 2, 3}, []int{1, 2, 2}, 3,
		},
		"a match that overlaps itself does not spin": {
			byteBlock("ab", token{1, 9, 1}, token{1, 4, 2}), "aaaaaaaaaababab", []int{1, 2}, []int{1, 2}, 4,
		},
		"the mark counts the literals of the first pending lane": {
			byteBlock("abcdefgh", token{4, 0, 1}, token{4, 4, 4}, token{0, 4, 10}), "abcdefghefghcdef", []int{0, 1, 2}, []int{0, 1, 1}, 2,
		},
	} {
		for s, want := range map[kernels.Strategy][]int{kernels.SC: c.sc, kernels.MRR: c.mrr} {
			var rounds []int
			d := Decoder{Trace: func(s Sequence) { rounds = append(rounds, s.Round) }}
			out := make([]byte, len(c.want))
			if err := d.Decode(out, c.block, s); err != nil || string(out) != c.want || !slices.Equal(rounds, want) {
				t.Errorf("%s, %s: %q in rounds %v, %v", name, s, out, rounds, err)
			}
			var copied int64
			for _, n := range d.Counters.RoundBytes {
				copied += n
			}
			if k := d.Counters; k.Rounds != int64(slices.Max(want)) || copied != k.MatchBytes || s == kernels.MRR && k.CopySteps != c.steps {
				t.Errorf("%s, %s: %+v", name, s, k)
			}
		}
	}
}

func TestDamage(t *testing.T) {
	promised := byteBlock("abcd", token{4, 4, 4})
	promised.DE = true
	for name, c := range map[string]struct {
		block kernels.Block
		want  error
	}{
		"offset 0":          {byteBlock("abcd", token{4, 4, 0}), kernels.ErrOffset},
		"before the block":  {byteBlock("abcd", token{4, 4, 5}), kernels.ErrOffset},
		"too much output":   {byteBlock("abcd", token{4, 5, 4}), kernels.ErrSize},
		"too little":        {byteBlock("abc", token{3, 4, 3}), kernels.ErrSize},
		"too few literals":  {byteBlock("abc", token{4, 4, 3}), kernels.ErrSize},
		"literals left":     {byteBlock("abcde", token{4, 4, 3}), kernels.ErrSize},
		"no long length":    {byteBlock("abcd", token{15, 4, 3}), kernels.ErrLayout},
		"false promise":     {promised, kernels.ErrPromise},
		"unknown coding":    {kernels.Block{Coding: 9}, kernels.ErrLayout},
		"stored, too short": {kernels.Block{Coding: kernels.Stored}, kernels.ErrLayout},
	} {
		if err := new(Decoder).Decode(make([]byte, 8), c.block, ""); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}
