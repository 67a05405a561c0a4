package cpu

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/kernels"
)

// reach is how far one sequence and its fixed copies can get, in the output or the literals.
const reach = 2*255 + 2*short

func move(to, from []byte) {
	v := [short]byte(from)
	*(*[short]byte)(to) = v
}

// copyInOrder is the groupRoutine of the back end "go" for SC. It serves DE too, where the
// promise leaves it no overlap to find. O is an offset.
func copyInOrder[O [2]byte | [4]byte](dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16) (sequences, newPos, usedLiterals int) {
	var size O
	var g fixedGroup
	for ; sequences+kernels.WarpSize <= len(literalLengths); sequences += kernels.WarpSize {
		g.literalLengths, g.matchLengths = [kernels.WarpSize]byte(literalLengths[sequences:]), [kernels.WarpSize]byte(matchLengths[sequences:])
		from := offsets[len(size)*sequences:]
		for i := range g.offsets {
			if len(size) == 2 {
				g.offsets[i] = uint32(binary.LittleEndian.Uint16((*[64]byte)(from)[2*i:]))
			} else {
				g.offsets[i] = binary.LittleEndian.Uint32((*[128]byte)(from)[4*i:])
			}
		}
		if promise != 0 && !g.keepsPromise() {
			break
		}
		end, used := g.copy(dst[:len(dst):len(dst)], pos, literals[:cap(literals)], usedLiterals)
		if end < 0 || used > len(literals) {
			break
		}
		pos, usedLiterals = end, used
	}
	return sequences, pos, usedLiterals
}

type fixedGroup struct {
	literalLengths, matchLengths [kernels.WarpSize]byte
	offsets                      [kernels.WarpSize]uint32
}

func (g *fixedGroup) keepsPromise() bool {
	end, nested := 0, 0
	for i, offset := range &g.offsets {
		end += int(g.literalLengths[i]) + int(g.matchLengths[i])
		nested |= (int(offset) - end) & -int(g.matchLengths[i])
	}
	return nested >= 0
}

func (g *fixedGroup) copy(dst []byte, pos int, literals []byte, used int) (int, int) {
	for i := range kernels.WarpSize {
		l, m, offset := int(g.literalLengths[i]), int(g.matchLengths[i]), int(g.offsets[i])
		if pos+reach > len(dst) || used+2*short > len(literals) {
			return -1, 0
		}
		out, in := (*[reach]byte)(dst[pos:pos+reach:pos+reach]), (*[2 * short]byte)(literals[used:used+2*short:used+2*short])
		move(out[:], in[:])
		move(out[short:], in[short:])
		if l > 2*short {
			if used+l > len(literals) {
				return -1, 0
			}
			copy(out[:l], literals[used:])
		}
		used, pos = used+l, pos+l
		if uint(offset-1) >= uint(pos) {
			return -1, 0
		}
		from := pos - offset
		source := (*[2 * short]byte)(dst[from : from+2*short : from+2*short])
		a, b := [short]byte(source[:]), [short]byte(source[short:])
		*(*[short]byte)(out[l:]), *(*[short]byte)(out[l+short:]) = a, b
		if m > 2*short || m > offset {
			for p, end := pos, pos+m; p < end; {
				p += copy(dst[p:end], dst[from:p])
			}
		}
		pos += m
	}
	return pos, used
}
