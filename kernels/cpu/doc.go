// Package cpu is the decoder that is tuned for CPUs. It treats a vector register as the paper's warp: it sums
// and checks the lengths of 32 sequences at once, so that most copies need no branch. docs/performance.md
// explains the design.
//
// A block is decoded in two stages. The first turns the payload into arrays of literal lengths, match
// lengths, offsets and literals:
//
//   - tokens.go reads the Byte coding.
//   - huffman.go reads the paper's Bit coding, with the look-up table of table.go and the inner loops of
//     symbols.go.
//   - planes.go reads the Planes and Wide codings, and offsets.go assembles their offsets.
//
// The second stage, in lz77.go, copies the literals and matches in groups of 32 sequences.
//
// Each inner loop is a routine that has a plain Go version, and a backend (cpu.go) is the set of faster
// routines for one instruction set. The backends_*.go files choose among AVX-512, AVX2 and NEON, unless the
// build has the tag noasm. Their assembly is written by the module in gen and declared in routines_*.go. The
// back end "go" runs anywhere: words.go has its first stage, and inorder.go and interior.go have its copies.
//
// A fast routine handles only whole vectors and valid groups. The Go version handles the remainder, so all
// error messages come from Go code.
package cpu
