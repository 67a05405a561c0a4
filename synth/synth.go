// Package synth generates test data. The bytes depend only on the arguments, and are the same in every
// release and on every platform.
//
// [Nesting] (nesting.go) makes the paper's series of data with a chosen nesting depth. [Wiki] (wiki.go) and
// [Hollywood] (hollywood.go) are synthetic substitutes for the paper's two datasets, and [Matrix]
// (matrix.go) for a smaller real matrix. Their probabilities are calibrated so that the output compresses
// like the real data; docs/data.md has the figures. synth.go has the random numbers that they all use.
package synth

import "math/rand/v2"

// A source draws numbers. It uses integers and the raw generator only, so that no
// change of platform or library alters the data.
type source struct{ pcg *rand.PCG }

func newSource(seed uint64) source { return source{rand.NewPCG(seed, 0x676f6d70)} }

// below returns a number from 0 to n-1.
func (s source) below(n int) int { return int(s.pcg.Uint64() >> 32 * uint64(n) >> 32) }

// chance returns true with the given probability in percent.
func (s source) chance(percent int) bool { return s.below(100) < percent }

// skewed returns a number below 1<<bits. Each doubling is about as likely as the next,
// as under Zipf's law.
func (s source) skewed(bits int) int {
	octave := 1 << s.below(bits)
	return octave - 1 + s.below(octave)
}

func pick[T any](s source, choices []T) T { return choices[s.below(len(choices))] }
