//go:build !noasm

package cpu

// assembly returns the back end "neon". Every arm64 processor that Go supports has its instructions.
func assembly() []*backend {
	return []*backend{{
		name:         "neon",
		expandTokens: expandTokensNEON,
		narrow: strategies{
			sc:  sequentialCopyingNEON,
			mrr: multiRoundResolutionNEON,
			de:  dependencyEliminationNEON,
		},
		wide: strategies{
			sc:  sequentialCopyingWideNEON,
			mrr: multiRoundResolutionWideNEON,
			de:  dependencyEliminationWideNEON,
		},
		decodeSymbols: [2]symbolRoutine{decodeSymbolsBy2, decodeSymbolsBy3},
		splitSymbols:  splitSymbolsNEON,
		countLiterals: countLiteralsNEON,
		mergeBranch:   mergeBranchNEON,
		unpackLeaf:    unpackLeafNEON,
		joinOffsets:   joinOffsetsNEON,
		joinWide:      joinWideNEON,
		repeatOffsets: repeatOffsetsNEON,
	}}
}
