package payload

import (
	"encoding/binary"
	"math/bits"
)

// The passes over the ranks of a plane's node. They take ranks that pad has filled up to whole
// steps, and work on eight at a time, in one word.

const everyByte = 0x0101010101010101

// lookUp sets the rank of each symbol.
func lookUp(ranks, symbols []byte, rank *[256]uint8) {
	ranks = ranks[:len(symbols)]
	for i, symbol := range symbols {
		ranks[i] = rank[symbol]
	}
}

// pad fills the ranks up to whole steps. It overwrites one step after their end.
func pad(ranks []byte, filler int) []byte {
	after := ranks[len(ranks):][:step]
	for i := 0; i < step; i += 8 {
		putWord(after, i, uint64(filler)*everyByte)
	}
	return ranks[:(len(ranks)+step-1)&^(step-1)]
}

func word(b []byte, at int) uint64 { return binary.LittleEndian.Uint64(b[at : at+8 : at+8]) }

func putWord(b []byte, at int, v uint64) { binary.LittleEndian.PutUint64(b[at:at+8:at+8], v) }

// putTurnsInGo writes a bit for each rank, which is 1 from the pivot on.
func putTurnsInGo(turns, ranks []byte, pivot int) {
	rest := uint64(256-pivot) * everyByte
	for i := range turns[:len(ranks)/8] {
		turns[i] = carries(word(ranks, 8*i), rest)
	}
}

// splitInGo writes the turns, copies the ranks whose turn is 1 to ones, and moves the others to
// the front of ranks. It may overwrite as many bytes of ones as there are ranks.
func splitInGo(turns, ranks, ones []byte, pivot int) {
	rest, nOnes := uint64(256-pivot)*everyByte, 0
	for i := range turns[:len(ranks)/8] {
		eight := word(ranks, 8*i)
		turn := carries(eight, rest)
		turns[i] = turn
		putWord(ranks, 8*i-nOnes, squeezes[^turn].apply(eight))
		putWord(ones, nOnes, squeezes[turn].apply(eight))
		nOnes += int(kept[turn])
	}
}

// carries returns the carry out of each byte of a + b.
func carries(a, b uint64) byte {
	const top = 0x80 * everyByte
	sum := a&^top + b&^top
	return lowBits((a&b | (a|b)&sum) & top >> 7)
}

// lowBits packs eight bytes, each 0 or 1, into eight bits.
func lowBits(v uint64) byte { return byte(v * 0x0102040810204080 >> 56) }

// putFieldsInGo writes each rank less first, in width bits. It may overwrite fields up to one step
// after the start of the last step's fields.
func putFieldsInGo(fields, ranks []byte, first, width int) {
	base, gap := uint64(first)*everyByte, uint(8-width)&7
	for i := range len(ranks) / 8 {
		putWord(fields, i*width, closeGaps(word(ranks, 8*i)-base, gap))
	}
}

// closeGaps takes out the top gap bits of each byte, which are 0.
func closeGaps(v uint64, gap uint) uint64 {
	v = v&0x00ff00ff00ff00ff | v&0xff00ff00ff00ff00>>gap
	v = v&0x0000ffff0000ffff | v&0xffff0000ffff0000>>(2*gap)
	return v&0x00000000ffffffff | v&0xffffffff00000000>>(4*gap)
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
