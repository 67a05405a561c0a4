package cpu

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/kernels"
)

// fixed is the longest literal string or match that is copied without a loop.
const fixed = 2 * short

// reach is more than a literal string or a match can write.
const reach = 256 + fixed

// copyInOrder is the groupRoutine of the back end "go" for SC. It serves DE too, where the
// promise leaves it no overlap to find. O is an offset.
func copyInOrder[O [2]byte | [4]byte](dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16) (sequences, newPos, usedLiterals int) {
	var offset O
	var g warp
	for ; sequences+kernels.WarpSize <= len(literalLengths); sequences += kernels.WarpSize {
		if len(offset) == 2 && promise == 0 && isInterior(dst, pos, literals[usedLiterals:]) {
			written, used, ok := copyInterior(dst[pos-history:], literals[usedLiterals:], literalLengths[sequences:], matchLengths[sequences:], offsets[2*sequences:])
			if !ok {
				break
			}
			pos, usedLiterals = pos+written, usedLiterals+used
			continue
		}
		g.literalLengths, g.matchLengths = [kernels.WarpSize]byte(literalLengths[sequences:]), [kernels.WarpSize]byte(matchLengths[sequences:])
		if from := offsets[len(offset)*sequences:]; len(offset) == 2 {
			g.loadNarrow((*[2 * kernels.WarpSize]byte)(from))
		} else {
			g.offsets = [4 * kernels.WarpSize]byte(from)
		}
		if promise != 0 && !g.keepsPromise() {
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

func (g *warp) keepsPromise() bool {
	end, nested := 0, 0 // negative once true
	for i := range kernels.WarpSize {
		literalLength, length, offset := g.lane(i)
		end += literalLength + length
		nested |= (offset - end) & -length
	}
	return nested >= 0
}

// copy gives up at a bad offset, and near the end of the output or of the literals' memory.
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

// finishMatch completes a match whose source starts out and whose first fixed copy is made.
func finishMatch(out []byte, offset, length int) {
	pos, end := offset+min(offset, fixed), offset+length
	if offset < fixed {
		// What is written so far is whole periods, so a copy of it goes on with them.
		for ; pos < min(fixed, end); pos *= 2 {
			move(out[pos:], out)
		}
		offset = pos
	}
	for ; pos < end; pos += fixed {
		move(out[pos:], out[pos-offset:])
	}
}

// move copies fixed bytes, of which those that overlap their source are undefined. In halves, and
// with no variable between, each is one load and one store.
func move(to, from []byte) {
	t, f := (*[fixed]byte)(to), (*[fixed]byte)(from)
	*(*[short]byte)(t[:]) = *(*[short]byte)(f[:])
	*(*[short]byte)(t[short:]) = *(*[short]byte)(f[short:])
}

// moveAtLeast is move for the first n bytes. It saves a store where they are few.
func moveAtLeast(to, from []byte, n int) {
	t, f := (*[fixed]byte)(to), (*[fixed]byte)(from)
	*(*[short]byte)(t[:]) = *(*[short]byte)(f[:])
	if n > short {
		*(*[short]byte)(t[short:]) = *(*[short]byte)(f[short:])
	}
}
