// Gen writes the x86-64 assembly of package cpu with avo, and its folder neon writes that for arm64. Each
// routine has a Go version in package cpu, whose comment says what the routine computes.
//
// tokens.go, huffman.go, planes.go and offsets.go emit the routines of the first stage, which turn a payload
// into sequences. For the copies, group.go emits the loop over groups and its checks, strategies.go the three
// strategies, and copy.go and fused.go the copies themselves.
//
// The rest are building blocks that hide the differences between AVX2 and AVX-512: isa.go for vectors and
// constants, lanes.go for the warp's ballot, shuffle and prefix sum, and select.go for byte expansion.
package main

import (
	. "github.com/mmcloughlin/avo/build"
)

func main() {
	ConstraintExpr("!noasm")
	for _, x := range []isa{avx512, avx2} {
		x.expandTokens()
		for _, size := range []offsetSize{narrow, wide} {
			x.multiRoundResolution(size)
			if x.fuses() { // AVX-512 uses these two routines of AVX2
				x.sequentialCopying(size)
				x.dependencyElimination(size)
			}
		}
		x.splitSymbols()
		x.countLiterals()
		x.mergeBranch()
		x.unpackLeaf()
		x.joinOffsets()
		x.joinWide()
		x.repeatOffsets()
	}
	decodeSymbols(2)
	decodeSymbols(3)
	Generate()
}
