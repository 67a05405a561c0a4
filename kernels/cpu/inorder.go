package cpu

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/kernels"
)

// fixed is the longest literal string or match that is copied without a loop.
const fixed = 2 * short

// reach is an upper bound on the bytes that the copy of one literal string or one match writes.
const reach = 256 + fixed

// copyInOrder is the groupRoutine of the back end "go" for SC. It also serves DE, where it simply never meets
// an overlap. The size of O is that of an offset.
func copyInOrder[O [2]byte | [4]byte](
	dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, deFlag uint16,
) (sequences, newPos, usedLiterals int) {
	var offset O
	var g warp
	for ; sequences+kernels.WarpSize <= len(literalLengths); sequences += kernels.WarpSize {
		if len(offset) == 2 && deFlag == 0 && isInterior(dst, pos, literals[usedLiterals:]) {
			written, used, ok := copyInterior(
				dst[pos-history:],
				literals[usedLiterals:],
				literalLengths[sequences:],
				matchLengths[sequences:],
				offsets[2*sequences:])
			if !ok {
				break
			}
			pos, usedLiterals = pos+written, usedLiterals+used
			continue
		}
		g.literalLengths = [kernels.WarpSize]byte(literalLengths[sequences:])
		g.matchLengths = [kernels.WarpSize]byte(matchLengths[sequences:])
		if from := offsets[len(offset)*sequences:]; len(offset) == 2 {
			g.loadNarrow((*[2 * kernels.WarpSize]byte)(from))
		} else {
			g.offsets = [4 * kernels.WarpSize]byte(from)
		}
		if deFlag != 0 && !g.hasNoNesting() {
			break
		}
		end, used, ok := g.copy(dst, pos, literals[:cap(literals)], usedLiterals)
		if !ok || used > len(literals) {
			break
		}
		pos, usedLiterals = end, used
	}
	return sequences, pos, usedLiterals
}

// A warp holds a whole group's sequences in arrays, whose indexes need no checks.
type warp struct {
	literalLengths, matchLengths [kernels.WarpSize]byte
	offsets                      [4 * kernels.WarpSize]byte
}

func (g *warp) loadNarrow(offsets *[2 * kernels.WarpSize]byte) {
	for i := range kernels.WarpSize / 2 {
		two := uint64(binary.LittleEndian.Uint32(offsets[4*i:]))
		binary.LittleEndian.PutUint64(g.offsets[8*i:], two&0xffff|two>>16<<32)
	}
}

func (g *warp) lane(i int) (literalLength, length, offset int) {
	return int(g.literalLengths[i]), int(g.matchLengths[i]), int(binary.LittleEndian.Uint32(g.offsets[4*i:]))
}

// hasNoNesting reports whether every match reads only from before the group, as the DE flag requires.
func (g *warp) hasNoNesting() bool {
	end, nested := 0, 0 // negative once true
	for i := range kernels.WarpSize {
		literalLength, length, offset := g.lane(i)
		end += literalLength + length
		nested |= (offset - end) & -length
	}
	return nested >= 0
}

// copy copies the group's sequences in order. It returns false at an invalid offset, and near the end of dst
// or of literals, where a fixed-width copy would not fit.
func (g *warp) copy(dst []byte, pos int, literals []byte, used int) (newPos, newUsed int, ok bool) {
	dst, literals = dst[:len(dst):len(dst)], literals[:len(literals):len(literals)]
	for i := range kernels.WarpSize {
		literalLength, length, offset := g.lane(i)
		if pos+2*reach > len(dst) || used+fixed > len(literals) {
			return 0, 0, false
		}
		out := dst[pos : pos+2*reach : pos+2*reach]
		moveAtLeast(out, literals[used:used+fixed:used+fixed], literalLength)
		if literalLength > fixed && copy(out[:literalLength], literals[used:]) < literalLength {
			return 0, 0, false
		}
		pos, used = pos+literalLength, used+literalLength
		from := pos - offset
		if uint(from) >= uint(pos) {
			return 0, 0, false
		}
		moveAtLeast(out[literalLength:], dst[from:from+fixed:from+fixed], length)
		if length > min(fixed, offset) {
			finishMatch(dst[from:], offset, length)
		}
		pos += length
	}
	return pos, used, true
}

// finishMatch completes a match that is long or overlaps itself. out starts at the match's source, and the
// caller has made the first fixed-width copy.
func finishMatch(out []byte, offset, length int) {
	pos, end := offset+min(offset, fixed), offset+length
	if offset < fixed {
		// out[:pos] is a whole number of periods of the pattern, so copying it doubles the pattern.
		for ; pos < min(fixed, end); pos *= 2 {
			move(out[pos:], out)
		}
		offset = pos
	}
	for ; pos < end; pos += fixed {
		move(out[pos:], out[pos-offset:])
	}
}

// move copies fixed bytes. Those that overlap their source are undefined. It copies two halves with no
// temporary variable, so that each compiles to one load and one store.
func move(to, from []byte) {
	t, f := (*[fixed]byte)(to), (*[fixed]byte)(from)
	*(*[short]byte)(t[:]) = *(*[short]byte)(f[:])
	*(*[short]byte)(t[short:]) = *(*[short]byte)(f[short:])
}

// moveAtLeast is like move, but needs only the first n bytes, and so skips the second half if it can.
func moveAtLeast(to, from []byte, n int) {
	t, f := (*[fixed]byte)(to), (*[fixed]byte)(from)
	*(*[short]byte)(t[:]) = *(*[short]byte)(f[:])
	if n > short {
		*(*[short]byte)(t[short:]) = *(*[short]byte)(f[short:])
	}
}
