// Package synth generates data: the paper's nesting series, and stand-ins for its two
// data sets. The bytes depend only on the arguments.
package synth

import "math/rand/v2"

// A source draws numbers. It uses integers and the raw generator only, so that no
// change of platform or library alters the data.
type source struct{ pcg *rand.PCG }

func newSource(seed uint64) source { return source{rand.NewPCG(seed, 0x676f6d70)} }

// below returns a number from 0 to n-1.
func (s source) below(n int) int { return int(s.pcg.Uint64() >> 32 * uint64(n) >> 32) }

// chance is true in the given share of a hundred draws.
func (s source) chance(percent int) bool { return s.below(100) < percent }

// skewed returns a number below 1<<bits. Each doubling is about as likely as the next,
// as under Zipf's law.
func (s source) skewed(bits int) int {
	octave := 1 << s.below(bits)
	return octave - 1 + s.below(octave)
}

func pick[T any](s source, choices []T) T { return choices[s.below(len(choices))] }
