package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of the types entry and symbolBuffer of package cpu.
const (
	entryBits, entryDown, entryAdjust, entryNext = 0, 1, 2, 4

	runs         = 5
	bufferLength = 1056
)

// decodeSymbols emits the routine that decodes the given number of symbols of every
// run between two refills. It is scalar, and fast because the runs are independent.
func decodeSymbols(perRefill int) {
	TEXT(fmt.Sprintf("decodeSymbolsBy%d", perRefill), NOSPLIT,
		"func(table *byte, width int, stream []byte, cursors, out *byte, from, to int)")
	pointers := AllocLocal(8 * runs)
	var bits, state [runs]reg.GPVirtual

	// A set bit follows the stream's bits in each register, so its position tells
	// how many are used up.
	cursors := Load(Param("cursors"), GP64())
	for r := range runs {
		bits[r], state[r] = GP64(), clone(at(cursors, 16*r+8))
		position := clone(at(cursors, 16*r))
		MOVQ(U32(1), bits[r])
		SHLXQ(position, bits[r], bits[r])
		ANDQ(I8(-64), position)
		SHRQ(U8(3), position)
		ADDQ(base("stream"), position)
		MOVQ(position, pointers.Offset(8*r))
	}
	out := Load(Param("out"), GP64())
	end := AllocLocal(8)
	MOVQ(address(indexed(out, Load(Param("to"), GP64()), 2)), end)
	LEAQ(indexed(out, Load(Param("from"), GP64()), 2), out)
	down, table := Load(Param("width"), GP64()), Load(Param("table"), GP64())
	NEGQ(down) // shifts count modulo 64

	Label("refill")
	for r := range runs {
		used := GP64()
		TZCNTQ(bits[r], used)
		MOVQ(used, bits[r])
		SHRQ(U8(3), bits[r])
		ADDQ(pointers.Offset(8*r), bits[r])
		MOVQ(bits[r], pointers.Offset(8*r))
		MOVQ(at(bits[r], 0), bits[r])
		BSWAPQ(bits[r])
		ORQ(U8(1), bits[r])
		ANDL(U8(7), used.As32())
		SHLXQ(used, bits[r], bits[r])
	}
	for i := range perRefill {
		for r := range runs {
			index, value := GP64(), GP64()
			SHRXQ(down, bits[r], index)
			ADDQ(state[r], index)
			entry := indexed(table, index, 8)
			MOVBLZX(entry.Offset(entryDown), value.As32())
			MOVWLZX(entry.Offset(entryNext), state[r].As32())
			SHRXQ(value, bits[r], value)
			ADDL(entry.Offset(entryAdjust), value.As32()) // only the low 16 bits are kept
			MOVBLZX(entry.Offset(entryBits), index.As32())
			SHLXQ(index, bits[r], bits[r])
			MOVW(value.As16(), at(out, 2*(2*r*bufferLength+i)))
			MOVW(state[r].As16(), at(out, 2*((2*r+1)*bufferLength+i+1)))
		}
	}
	ADDQ(U8(2*perRefill), out)
	CMPQ(out, end)
	JCS(LabelRef("refill"))

	cursors = Load(Param("cursors"), GP64())
	for r := range runs {
		position := consumed("stream", clone(pointers.Offset(8*r)))
		TZCNTQ(bits[r], bits[r])
		MOVQ(address(indexed(bits[r], position, 8)), at(cursors, 16*r))
		MOVQ(state[r], at(cursors, 16*r+8))
	}
	RET()
}

func (x isa) splitSymbols() {
	x.routine("splitSymbols",
		"func(values, states []uint16, literals, matchLengths, marks, offsets []byte, firstMark int) "+
			"(nLiterals, nLengths int)")
	values, states := base("values"), base("states")
	literals, matchLengths, marks, offsets := base("literals"), base("matchLengths"), base("marks"), base("offsets")
	lengths := zero()
	advance := func(pointer reg.Register, picked reg.GPVirtual, size uint8) {
		count := GP64()
		POPCNTL(picked.As32(), count.As32())
		LEAQ(indexed(pointer, count, size), pointer)
	}
	mark := YMM()
	VMOVQ(Load(Param("firstMark"), GP64()), mark.AsX())
	VPBROADCASTB(mark.AsX(), mark)
	VPADDB(bytesOf("place", 32, identity), mark, mark)

	if x == avx512 {
		forEach(length("values"), 32, func(i reg.Register) {
			isOffset, isLength, isLiteral := K(), K(), K()
			before, after := x.load(indexed(states, i, 2)), x.load(indexed(states, i, 2).Offset(2))
			VPTESTMW(before, before, isOffset)
			VPTESTMW(after, after, isLength)
			KXNORD(isOffset, isLength, isLiteral) // no symbol is both
			words, bytes := x.load(indexed(values, i, 2)), YMM()
			VPMOVWB(words, bytes)
			pack := func(v reg.VecVirtual, which reg.Register, to Mem) {
				packed := YMM()
				VPCOMPRESSB_Z(v, which, packed)
				VMOVDQU(packed, to)
			}
			pack(bytes, isLiteral, at(literals, 0))
			pack(bytes, isLength, indexed(matchLengths, lengths, 1))
			pack(mark, isLength, indexed(marks, lengths, 1))
			VPCOMPRESSW_Z(words, isOffset, words)
			x.move(words, at(offsets, 0))
			advance(literals, maskBits(isLiteral), 1)
			advance(lengths, maskBits(isLength), 1)
			advance(offsets, maskBits(isOffset), 2)
			VPADDB(avx2.everyByte(32), mark, mark)
		})
		finish(consumed("literals", literals), lengths)
		return
	}

	// Row m of places lists the set bits of m: a shuffle that packs those bytes.
	places := address(bytesOf("placesOfBits", 256*8, func(i int) int { return nthSetBit(i/8, i%8) }))
	forEach(length("values"), 8, func(i reg.Register) {
		flags := func(offset int) reg.GPVirtual {
			v, bits := XMM(), GP64()
			VMOVDQU(indexed(states, i, 2).Offset(offset), v)
			VPSLLW(U8(15), v, v)
			VPACKSSWB(avx2.everyByte(0), v, v)
			VPMOVMSKB(v, bits.As32())
			return bits
		}
		shuffle := func(which reg.Register) reg.VecVirtual {
			v := XMM()
			VMOVQ(indexed(places, which, 8), v)
			return v
		}
		words, bytes, packed := XMM(), XMM(), XMM()
		VMOVDQU(indexed(values, i, 2), words)
		VPSHUFB(bytesOf("lowBytes", 16, func(i int) int { return 2 * i % 16 }), words, bytes)

		isOffset := flags(0)
		both := shuffle(isOffset)
		VPADDB(both, both, both)
		VPUNPCKLBW(both, both, both)
		VPADDB(avx2.everyWord(0x100), both, both)
		VPSHUFB(both, words, words)
		VMOVDQU(words, at(offsets, 0))
		advance(offsets, isOffset, 2)

		isLength := flags(2)
		pick := shuffle(isLength)
		VPSHUFB(pick, bytes, packed)
		VMOVQ(packed, indexed(matchLengths, lengths, 1))
		VPSHUFB(pick, mark.AsX(), packed)
		VMOVQ(packed, indexed(marks, lengths, 1))
		ORL(isLength.As32(), isOffset.As32())
		advance(lengths, isLength, 1)

		isLiteral := isOffset
		XORL(U32(255), isLiteral.As32())
		VPSHUFB(shuffle(isLiteral), bytes, packed)
		VMOVQ(packed, at(literals, 0))
		advance(literals, isLiteral, 1)
		VPADDB(avx2.everyByte(8), mark, mark)
	})
	finish(consumed("literals", literals), lengths)
}

func (x isa) countLiterals() {
	x.routine("countLiterals", "func(dst, marks []byte)")
	dst, marks := base("dst"), base("marks")
	forEach(length("dst"), x.size, func(i reg.Register) {
		gaps := x.apply(VPSUBB, x.load(indexed(marks, i, 1).Offset(1)), indexed(marks, i, 1))
		x.move(x.apply(VPSUBB, gaps, x.everyByte(2)), indexed(dst, i, 1))
	})
	finish()
}

func maskBits(k reg.Register) reg.GPVirtual {
	bits := GP64()
	KMOVD(k, bits.As32())
	return bits
}

// nthSetBit returns the place of set bit n of m, counted from 0, or 0 if it has fewer.
func nthSetBit(m, n int) int {
	for place := range 8 {
		n -= m >> place & 1
		if n < 0 {
			return place
		}
	}
	return 0
}
