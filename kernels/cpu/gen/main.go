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
		x.sequentialCopying()
		x.multiRoundResolution()
		x.dependencyElimination()
		x.splitSymbols()
		x.countLiterals()
		x.mergeBranch()
		x.unpackLeaf()
		x.joinOffsets()
	}
	decodeSymbols(2)
	decodeSymbols(3)
	Generate()
}
