package warp

import (
	"errors"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/kernels"
)

// sequence lets the tables below give the three fields without their names.
type sequence struct {
	literalLength, matchLength uint8
	offset                     uint32
}

// byteBlock codes short sequences by hand.
func byteBlock(literals string, sequences ...sequence) kernels.Block {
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
			block: byteBlock("abcdxy", sequence{4, 4, 4}, sequence{1, 4, 5}, sequence{1, 4, 11}),
			want:  "abcdabcdxabcdydabc",
			sc:    []int{1, 2, 3}, mrr: []int{1, 2, 2}, steps: 3,
		},
		"a match that overlaps itself does not wait for itself": {
			block: byteBlock("ab", sequence{1, 9, 1}, sequence{1, 4, 2}),
			want:  "aaaaaaaaaababab",
			sc:    []int{1, 2}, mrr: []int{1, 2}, steps: 4,
		},
		"the mark counts the literals of the first pending lane": {
			block: byteBlock("abcdefgh", sequence{4, 0, 1}, sequence{4, 4, 4}, sequence{0, 4, 10}),
			want:  "abcdefghefghcdef",
			sc:    []int{0, 1, 2}, mrr: []int{0, 1, 1}, steps: 2,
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
			k := d.Counters
			wrongSteps := s == kernels.MRR && k.CopySteps != c.steps
			if k.Rounds != int64(slices.Max(want)) || copied != k.MatchBytes || wrongSteps {
				t.Errorf("%s, %s: %+v", name, s, k)
			}
		}
	}
}

func TestDamage(t *testing.T) {
	nestedWithDE := byteBlock("abcd", sequence{4, 4, 4})
	nestedWithDE.DE = true
	for name, c := range map[string]struct {
		block kernels.Block
		want  error
	}{
		"offset 0":          {byteBlock("abcd", sequence{4, 4, 0}), kernels.ErrOffset},
		"before the block":  {byteBlock("abcd", sequence{4, 4, 5}), kernels.ErrOffset},
		"too much output":   {byteBlock("abcd", sequence{4, 5, 4}), kernels.ErrSize},
		"too little":        {byteBlock("abc", sequence{3, 4, 3}), kernels.ErrSize},
		"too few literals":  {byteBlock("abc", sequence{4, 4, 3}), kernels.ErrSize},
		"literals left":     {byteBlock("abcde", sequence{4, 4, 3}), kernels.ErrSize},
		"no long length":    {byteBlock("abcd", sequence{15, 4, 3}), kernels.ErrLayout},
		"untrue DE flag":    {nestedWithDE, kernels.ErrPromise},
		"unknown coding":    {kernels.Block{Coding: 9}, kernels.ErrLayout},
		"stored, too short": {kernels.Block{Coding: kernels.Stored}, kernels.ErrLayout},
	} {
		if err := new(Decoder).Decode(make([]byte, 8), c.block, ""); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}
