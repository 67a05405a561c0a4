//go:build !noasm

package cpu

// These declare the routines of routines_arm64.s, which their Go versions document.
// The parameter promise is the deFlag of a groupRoutine, under the name that the assembly refers to.

func expandTokensNEON(
	literalLengths, matchLengths, tokens, longLiterals, longMatches []byte,
) (usedLiterals, usedMatches int)
func sequentialCopyingNEON(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func sequentialCopyingWideNEON(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func multiRoundResolutionNEON(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func multiRoundResolutionWideNEON(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func dependencyEliminationNEON(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func dependencyEliminationWideNEON(
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16,
) (sequences, newPos, usedLiterals int)
func splitSymbolsNEON(
	values, states []uint16, literals, matchLengths, marks, offsets []byte, firstMark int,
) (nLiterals, nLengths int)
func countLiteralsNEON(dst, marks []byte)
func mergeBranchNEON(dst, bits, zeros, ones []byte) (usedOnes int)
func unpackLeafNEON(dst, bits []byte, table *[64]byte, width int)
func joinOffsetsNEON(dst, high, near, far []byte) (usedNear int)
func joinWideNEON(dst, classes, near, far, middle []byte) (usedNear, usedFar, usedMiddle int)
func repeatOffsetsNEON(offsets []byte)
func decodeSymbolsBy2(
	table *lookupTable, width int, stream []byte, cursors *[runs]cursor, out *symbolBuffer, from, to int,
)
func decodeSymbolsBy3(
	table *lookupTable, width int, stream []byte, cursors *[runs]cursor, out *symbolBuffer, from, to int,
)
