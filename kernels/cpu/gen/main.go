// Gen writes the assembly of package cpu. Each routine has a twin in Go there,
// whose comment says what the routine computes.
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
