//go:build !noasm

package cpu

// These declare the routines of routines_amd64.s, which their Go versions document.
// The parameter promise is the deFlag of a groupRoutine, under the name that the assembly refers to.

func expandTokensAVX512(
	literalLengths, matchLengths, tokens, longLiterals, longMatches []byte,
) (usedLiterals, usedMatches int)
func expandTokensAVX2(
	literalLengths, matchLengths, tokens, longLiterals, longMatches []byte,
) (usedLiterals, usedMatches int)

func sequentialCopyingAVX2(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func sequentialCopyingWideAVX2(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)

func multiRoundResolutionAVX512(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func multiRoundResolutionAVX2(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func multiRoundResolutionWideAVX512(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func multiRoundResolutionWideAVX2(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)

func dependencyEliminationAVX2(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func dependencyEliminationWideAVX2(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)

func splitSymbolsAVX512(
	values, states []uint16, literals, matchLengths, marks, offsets []byte, firstMark int,
) (nLiterals, nLengths int)
func splitSymbolsAVX2(
	values, states []uint16, literals, matchLengths, marks, offsets []byte, firstMark int,
) (nLiterals, nLengths int)

func countLiteralsAVX512(dst, marks []byte)
func countLiteralsAVX2(dst, marks []byte)

func mergeBranchAVX512(dst, bits, zeros, ones []byte) (usedOnes int)
func mergeBranchAVX2(dst, bits, zeros, ones []byte) (usedOnes int)

func unpackLeafAVX512(dst, bits []byte, table *[64]byte, width int)
func unpackLeafAVX2(dst, bits []byte, table *[64]byte, width int)

func joinOffsetsAVX512(dst, high, near, far []byte) (usedNear int)
func joinOffsetsAVX2(dst, high, near, far []byte) (usedNear int)

func joinWideAVX512(dst, classes, near, far, middle []byte) (usedNear, usedFar, usedMiddle int)
func joinWideAVX2(dst, classes, near, far, middle []byte) (usedNear, usedFar, usedMiddle int)

func repeatOffsetsAVX512(offsets []byte)
func repeatOffsetsAVX2(offsets []byte)

func decodeSymbolsBy2(
	table *lookupTable, width int, stream []byte, cursors *[runs]cursor, out *symbolBuffer, from, to int,
)
func decodeSymbolsBy3(
	table *lookupTable, width int, stream []byte, cursors *[runs]cursor, out *symbolBuffer, from, to int,
)
