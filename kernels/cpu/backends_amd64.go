//go:build !noasm

package cpu

import "golang.org/x/sys/cpu"

// assembly returns the back ends that the processor has the instructions for.
func assembly() (usable []*backend) {
	x := cpu.X86
	if !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT {
		return nil
	}
	scalar := [2]symbolRoutine{decodeSymbolsBy2, decodeSymbolsBy3}
	if x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2 {
		usable = append(usable, &backend{
			name:          "avx512",
			expandTokens:  expandTokensAVX512,
			sc:            sequentialCopyingAVX512,
			mrr:           multiRoundResolutionAVX512,
			de:            dependencyEliminationAVX512,
			decodeSymbols: scalar,
			splitSymbols:  splitSymbolsAVX512,
			countLiterals: countLiteralsAVX512,
			mergeBranch:   mergeBranchAVX512,
			unpackLeaf:    unpackLeafAVX512,
			joinOffsets:   joinOffsetsAVX512,
		})
	}
	return append(usable, &backend{
		name:          "avx2",
		expandTokens:  expandTokensAVX2,
		sc:            sequentialCopyingAVX2,
		mrr:           multiRoundResolutionAVX2,
		de:            dependencyEliminationAVX2,
		decodeSymbols: scalar,
		splitSymbols:  splitSymbolsAVX2,
		countLiterals: countLiteralsAVX2,
		mergeBranch:   mergeBranchAVX2,
		unpackLeaf:    unpackLeafAVX2,
		joinOffsets:   joinOffsetsAVX2,
	})
}
