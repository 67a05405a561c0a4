//go:build !noasm

package payload

import (
	"encoding/binary"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

// useAssembly is a variable so that tests can compare both ways.
var useAssembly = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// The assembly reads a sequence as two 32-bit words, the lengths and then the offset. These
// declarations compile only while that is its layout.
var (
	_ [8]byte = [unsafe.Sizeof(lz77.Sequence{})]byte{}
	_ [1]byte = [unsafe.Offsetof(lz77.Sequence{}.MatchLength)]byte{}
	_ [4]byte = [unsafe.Offsetof(lz77.Sequence{}.Offset)]byte{}
)

// shuffles sorts eight bytes by a mask. The first half of an entry picks the bytes whose bit is 1,
// and the second half the others.
var shuffles = func() (table [256 * 16]byte) {
	for mask := range 256 {
		next := [2]int{8, 0}
		for place := range 8 {
			bit := mask >> place & 1
			table[16*mask+next[bit]] = byte(place)
			next[bit]++
		}
	}
	return table
}()

// gathers holds, for each width, the shuffle that joins the first width bytes of two words.
var gathers = func() (table [maxWidth + 1][16]byte) {
	for width := range table {
		for i := range width {
			table[width][i], table[width][width+i] = byte(i), byte(8+i)
		}
	}
	return table
}()

// address returns where the memory of a slice begins, even if its length is 0.
func address[T any](s []T) *byte { return (*byte)(unsafe.Pointer(unsafe.SliceData(s))) }

// The functions that end in Steps take as many whole steps as there are, and return how many
// sequences or bytes that was. They write no more bytes to a plane than that.

func (e *Encoder) tokenizeSteps(sequences []lz77.Sequence) (done, nLiterals, nMatches int) {
	steps := len(sequences) / step
	if !useAssembly || steps == 0 {
		return 0, 0, 0
	}
	nLiterals, nMatches = tokenizeAVX2(address(sequences), steps,
		address(e.tokens), address(e.longLiterals), address(e.longMatches), &shuffles[0])
	return steps * step, nLiterals, nMatches
}

func (e *Encoder) splitOffsetSteps(sequences []lz77.Sequence) (done, nNear int) {
	steps := len(sequences) / step
	if !useAssembly || steps == 0 {
		return 0, 0
	}
	nNear = splitOffsetsAVX2(address(sequences), steps, address(e.high), address(e.near), address(e.far), &shuffles[0])
	return steps * step, nNear
}

func (e *Encoder) classifyOffsetSteps(sequences []lz77.Sequence) (done, nNear, nFar, nMiddle int) {
	steps := len(sequences) / step
	if !useAssembly || steps == 0 {
		return 0, 0, 0, 0
	}
	nNear, nFar, nMiddle = classifyOffsetsAVX2(address(sequences), steps,
		address(e.high), address(e.near), address(e.far), address(e.middle), &shuffles[0])
	return steps * step, nNear, nFar, nMiddle
}

func putOffsetSteps(dst []byte, sequences []lz77.Sequence) (done int) {
	steps := len(sequences) / step
	if !useAssembly || steps == 0 {
		return 0
	}
	putOffsetsAVX2(address(sequences), steps, address(dst))
	return steps * step
}

func lookUpSteps(ranks, symbols []byte, rank *[256]uint8) (done int) {
	steps := len(symbols) / step
	if !useAssembly || steps == 0 {
		return 0
	}
	// The routine wants each row of 16 as its XOR with the row before, within each half of the table.
	rows := *rank
	for i := 16; i < len(rows); i += 8 {
		if i%128 >= 16 {
			difference := binary.LittleEndian.Uint64(rank[i:]) ^ binary.LittleEndian.Uint64(rank[i-16:])
			binary.LittleEndian.PutUint64(rows[i:], difference)
		}
	}
	lookUpAVX2(address(symbols), steps, address(ranks), &rows[0])
	return steps * step
}

func putTurns(turns, ranks []byte, pivot int) {
	if !useAssembly {
		putTurnsInGo(turns, ranks, pivot)
		return
	}
	putTurnsAVX2(&ranks[0], len(ranks)/step, &turns[0], pivot)
}

func split(turns, ranks, ones []byte, pivot int) {
	if !useAssembly {
		splitInGo(turns, ranks, ones, pivot)
		return
	}
	splitAVX2(&ranks[0], len(ranks)/step, &turns[0], pivot, &ones[0], &shuffles[0])
}

func putFields(fields, ranks []byte, first, width int) {
	if !useAssembly {
		putFieldsInGo(fields, ranks, first, width)
		return
	}
	twos, fours := 1|1<<(8+width), 1|1<<(16+2*width) // the factors of each pair of bytes, and of 16-bit words
	putFieldsAVX2(&ranks[0], len(ranks)/step, &fields[0], first, width, twos, fours, &gathers[width][0])
}
