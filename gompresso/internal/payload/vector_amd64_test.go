//go:build !noasm

package payload

import (
	"bytes"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"testing"
)

// bothWays fails unless the assembly and Go give the same bytes.
func bothWays(t *testing.T, name string, n int, run func() []byte) {
	t.Helper()
	if !useAssembly {
		t.Skip("this processor lacks AVX2")
	}
	got := run()
	useAssembly = false
	defer func() { useAssembly = true }()
	if want := run(); !bytes.Equal(got, want) {
		t.Fatalf("%s of %d: the assembly gives\n%v, and Go\n%v", name, n, got, want)
	}
}

// A fence hands out buffers at any alignment, and checks that nothing is written around them.
type fence struct {
	r       *rand.Rand
	margins [][]byte
}

const marginByte = 0xa5

func (f *fence) buffer(n int) []byte {
	start := step + f.r.IntN(step)
	whole := bytes.Repeat([]byte{marginByte}, start+n+2*step)
	f.margins = append(f.margins, whole[:start], whole[start+n:])
	return whole[start : start+n : start+n]
}

func (f *fence) check(t *testing.T, name string, n int) {
	t.Helper()
	for _, margin := range f.margins {
		if bytes.Count(margin, []byte{marginByte}) != len(margin) {
			t.Fatalf("%s of %d writes outside a buffer", name, n)
		}
	}
	f.margins = nil
}

func TestAssemblyWritesThePayloadsOfGoWithinItsBuffers(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	f := fence{r: r}
	for _, coding := range codings {
		for n := range 600 {
			sequences, spread := randomSequences(r, n+n%4, coding.window)[n%4:], 1+r.IntN(9)
			literals := randomBytes(r, n*(1+r.IntN(12)), func() int { return r.IntN(1 << r.IntN(spread)) })
			size := len(coding.append(new(Encoder), nil, sequences, literals))
			bothWays(t, coding.name, n, func() []byte {
				var e Encoder
				planes := []*[]byte{&e.tokens, &e.longLiterals, &e.longMatches, &e.high, &e.near, &e.far, &e.middle}
				for _, b := range planes {
					*b = f.buffer(n + step)
				}
				e.scratch = [2][]byte{f.buffer(len(literals) + step), f.buffer(len(literals) + step)}
				return coding.append(&e, f.buffer(size + r.IntN(2)*step)[:0], sequences, literals)
			})
			f.check(t, coding.name, n)
		}
	}
}

func TestAssemblyCodesNodesAsGoDoesWithinItsBuffers(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	f := fence{r: r}
	padded := func(ranks []byte, filler int) []byte {
		return pad(append(f.buffer(len(ranks) + step)[:0], ranks...), filler)
	}
	for n := 1; n < 600; n++ {
		ranks, pivot, size := randomBytes(r, n, func() int { return r.IntN(256) }), 1+r.IntN(255), (n+7)/8
		nOnes := len(slices.DeleteFunc(slices.Clone(ranks), func(rank byte) bool { return int(rank) < pivot }))
		table := [256]byte(randomBytes(r, 256, func() int { return r.IntN(256) }))
		bothWays(t, "lookUp", n, func() []byte {
			out := f.buffer(n)
			done := lookUpSteps(out, ranks, &table)
			lookUp(out[done:], ranks[done:], &table)
			return out
		})
		bothWays(t, "putTurns", n, func() []byte {
			turns := f.buffer(size + step)
			putTurns(turns, padded(ranks, 0), pivot)
			return turns[:size]
		})
		bothWays(t, "split", n, func() []byte {
			turns, zeros := f.buffer(size+step), padded(ranks, 0)
			ones := f.buffer(len(zeros))
			split(turns, zeros, ones, pivot)
			return slices.Concat(turns[:size], zeros[:n-nOnes], ones[:nOnes])
		})
		for width := 1; width <= maxWidth; width++ {
			first, size := r.IntN(257-1<<width), (n*width+7)/8
			for i := range ranks {
				ranks[i] = byte(first + r.IntN(1<<width))
			}
			bothWays(t, "putFields", n, func() []byte {
				fields := f.buffer(size + step)
				putFields(fields, padded(ranks, first), first, width)
				return fields[:size]
			})
		}
		f.check(t, "a node", n)
	}
}

// avo takes the upper 16 registers when it runs short, and the assembler then encodes AVX-512.
func TestAssemblyUsesOnlyTheRegistersOfAVX2(t *testing.T) {
	text, err := os.ReadFile("routines_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`).Find(text); found != nil {
		t.Errorf("it uses %s", found)
	}
}
