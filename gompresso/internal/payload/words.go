package payload

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The passes over the bytes of a plane's node. Each works on eight at a time, in one word.

const everyByte = 0x0101010101010101

// lastWord returns the ranks after the last whole word, filled up with pad.
func lastWord(ranks []byte, pad int) uint64 {
	var last [8]byte
	binary.LittleEndian.PutUint64(last[:], uint64(pad)*everyByte)
	copy(last[:], ranks[len(ranks)&^7:])
	return binary.LittleEndian.Uint64(last[:])
}

// appendTurns appends a bit for each rank, which is 1 from the pivot on.
func appendTurns(dst, ranks []byte, pivot int) []byte {
	rest, whole := uint64(256-pivot)*everyByte, len(ranks)/8
	dst = slices.Grow(dst, whole+1)
	turns := dst[len(dst):][:whole+1]
	for i := range whole {
		turns[i] = carries(binary.LittleEndian.Uint64(ranks[8*i:8*i+8:8*i+8]), rest)
	}
	turns[whole] = carries(lastWord(ranks, 0), rest)
	return dst[:len(dst)+(len(ranks)+7)/8]
}

// carries returns the carry out of each byte of a + b.
func carries(a, b uint64) byte {
	const top = 0x80 * everyByte
	sum := a&^top + b&^top
	return byte((a&b | (a|b)&sum) & top >> 7 * 0x0102040810204080 >> 56)
}

// appendFields appends each rank less first, in width bits.
func appendFields(dst, ranks []byte, first, width int) []byte {
	if width == 0 {
		return dst
	}
	base, gap, whole := uint64(first)*everyByte, uint(8-width)&7, len(ranks)/8
	dst = slices.Grow(dst, whole*width+8)
	fields := dst[len(dst):cap(dst)]
	for i := range whole {
		at := i * width
		binary.LittleEndian.PutUint64(fields[at:at+8:at+8], closeGaps(binary.LittleEndian.Uint64(ranks[8*i:8*i+8:8*i+8])-base, gap))
	}
	binary.LittleEndian.PutUint64(fields[whole*width:], closeGaps(lastWord(ranks, first)-base, gap))
	return dst[:len(dst)+(len(ranks)*width+7)/8]
}

// closeGaps takes out the top gap bits of each byte, which are 0.
func closeGaps(v uint64, gap uint) uint64 {
	v = v&0x00ff00ff00ff00ff | v&0xff00ff00ff00ff00>>gap
	v = v&0x0000ffff0000ffff | v&0xffff0000ffff0000>>(2*gap)
	return v&0x00000000ffffffff | v&0xffffffff00000000>>(4*gap)
}

// partition copies the ranks whose turn is 0 to zeros, and moves the others to the front of ranks.
func partition(zeros, ranks, turns []byte) {
	nZeros, i := 0, 0
	for _, turn := range turns[:len(ranks)/8] {
		eight, nOnes := binary.LittleEndian.Uint64(ranks[i:i+8:i+8]), i-nZeros
		binary.LittleEndian.PutUint64(zeros[nZeros:nZeros+8:nZeros+8], squeezes[^turn].apply(eight))
		binary.LittleEndian.PutUint64(ranks[nOnes:nOnes+8:nOnes+8], squeezes[turn].apply(eight))
		nZeros, i = nZeros+int(kept[^turn]), i+8
	}
	for ; i < len(ranks); i++ {
		zeros[nZeros], ranks[i-nZeros] = ranks[i], ranks[i]
		nZeros += int(^turns[i/8] >> (i % 8) & 1)
	}
}

// A squeeze packs some bytes of a word at its low end, by moving those that need it down
// by 1, 2 and 4 places. It is "compress" of Warren's Hacker's Delight, section 7-4.
type squeeze struct {
	keep uint64
	move [3]uint64
}

func (s *squeeze) apply(v uint64) uint64 {
	v &= s.keep
	moved := v & s.move[0]
	v ^= moved ^ moved>>8
	moved = v & s.move[1]
	v ^= moved ^ moved>>16
	moved = v & s.move[2]
	return v ^ moved ^ moved>>32
}

// squeezes holds the one that keeps each choice of bytes, and kept their number.
var squeezes, kept = func() (all [256]squeeze, counts [256]uint8) {
	for chosen := range all {
		for place := range 8 {
			if chosen>>place&1 == 0 {
				continue
			}
			counts[chosen]++
			all[chosen].keep |= 0xff << (8 * place)
			distance := bits.OnesCount(uint(^chosen & (1<<place - 1)))
			for step, at := 0, place; step < 3; step++ {
				if distance>>step&1 != 0 {
					all[chosen].move[step] |= 0xff << (8 * at)
					at -= 1 << step
				}
			}
		}
	}
	return all, counts
}()
