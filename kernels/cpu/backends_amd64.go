//go:build !noasm

package cpu

import "golang.org/x/sys/cpu"

// assembly returns the back ends that this processor can run, the fastest first.
func assembly() (usable []*backend) {
	x := cpu.X86
	if !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT {
		return nil
	}
	scalar := [2]symbolRoutine{decodeSymbolsBy2, decodeSymbolsBy3}
	if x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2 {
		// SC and DE use the AVX2 routines, which write a sequence with one store.
		usable = append(usable, &backend{
			name:         "avx512",
			expandTokens: expandTokensAVX512,
			narrow: strategies{
				sc:  sequentialCopyingAVX2,
				mrr: multiRoundResolutionAVX512,
				de:  dependencyEliminationAVX2,
			},
			wide: strategies{
				sc:  sequentialCopyingWideAVX2,
				mrr: multiRoundResolutionWideAVX512,
				de:  dependencyEliminationWideAVX2,
			},
			decodeSymbols: scalar,
			splitSymbols:  splitSymbolsAVX512,
			countLiterals: countLiteralsAVX512,
			mergeBranch:   mergeBranchAVX512,
			unpackLeaf:    unpackLeafAVX512,
			joinOffsets:   joinOffsetsAVX512,
			joinWide:      joinWideAVX512,
			repeatOffsets: repeatOffsetsAVX512,
		})
	}
	avx2 := &backend{
		name:         "avx2",
		expandTokens: expandTokensAVX2,
		narrow: strategies{
			sc:  sequentialCopyingAVX2,
			mrr: multiRoundResolutionAVX2,
			de:  dependencyEliminationAVX2,
		},
		wide: strategies{
			sc:  sequentialCopyingWideAVX2,
			mrr: multiRoundResolutionWideAVX2,
			de:  dependencyEliminationWideAVX2,
		},
		decodeSymbols: scalar,
		splitSymbols:  splitSymbolsAVX2,
		countLiterals: countLiteralsAVX2,
		mergeBranch:   mergeBranchAVX2,
		unpackLeaf:    unpackLeafAVX2,
		joinOffsets:   joinOffsetsAVX2,
		joinWide:      joinWideAVX2,
		repeatOffsets: repeatOffsetsAVX2,
	}
	// Intel's cores slow down while they use 512-bit registers. Under SC and DE, Byte would use them
	// only for its tokens, which is too little work to make up for that.
	if len(usable) > 0 {
		usable[0].forByte = avx2
	}
	return append(usable, avx2)
}
