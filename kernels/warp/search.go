package warp

import "github.com/gompbench/gompbench/kernels"

const (
	minMatch, maxLiterals = 4, 255
	tail                  = 8 // no match starts nearer the end of a block
)

// Search is the compressor of section III-A, and with DE that of Figure 7. It compares the cursor with every
// position in the window, and so is slow.
//
// The literals from anchor to pos are not yet in a sequence. warpHWM, the warp's high-water mark, is where
// the current group's output starts. Under DE, the source of a match must end at or before it.
func Search(block []byte, s kernels.Search) (sequences []kernels.Sequence) {
	warpHWM := 0
	for pos, anchor := 0, 0; anchor < len(block); {
		mostLiterals, mark := maxLiterals, len(block)
		if s.DE {
			// Short literal strings end the first groups early, so that matching can begin.
			mostLiterals, mark = min(8+min(warpHWM, s.Window)/kernels.WarpSize, maxLiterals), warpHWM
		}
		length, offset, tooLong := 0, 1, pos-anchor > mostLiterals
		if !tooLong && pos+tail <= len(block) {
			length, offset = longestMatch(block, pos, mark, s)
		}
		if length == 0 && !tooLong && pos < len(block) {
			pos++
			continue
		}
		literals := min(pos-anchor, mostLiterals)
		sequence := kernels.Sequence{LiteralLength: uint8(literals), MatchLength: uint8(length), Offset: uint32(offset)}
		sequences = append(sequences, sequence)
		pos, anchor = pos+length, anchor+literals+length
		if len(sequences)%kernels.WarpSize == 0 {
			warpHWM = anchor
		}
	}
	return sequences
}

// longestMatch is the paper's find_match_below_hwm. It returns the longest match whose source ends at or
// before mark, or length 0 and offset 1 if there is none.
func longestMatch(block []byte, pos, mark int, s kernels.Search) (length, offset int) {
	offset = 1
	for from := pos - 1; from >= max(pos-s.Window, 0); from-- {
		n := 0
		for n < min(s.Lookahead, len(block)-pos, mark-from) && block[from+n] == block[pos+n] {
			n++
		}
		if n >= minMatch && (n > length || n == length && s.Oldest) {
			length, offset = n, pos-from
		}
	}
	return length, offset
}
