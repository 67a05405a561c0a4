package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lookUp translates bytes by a table of 16 rows of 16. Within each half of the table, a row is
// given as its XOR with the row before.
func lookUp() {
	routine("lookUp", "func(symbols *byte, steps int, ranks, rows *byte)")
	symbols, ranks, rows := param("symbols"), param("ranks"), param("rows")
	rowSize := load(every(16))
	eachStep(func() {
		low := load(at(symbols, 0))
		high := apply2(VPXOR, every(128), low)
		put(ranks, apply2(VPOR, lookUpHalf(at(rows, 0), low, rowSize), lookUpHalf(at(rows, 128), high, rowSize)))
		ADDQ(U8(step), symbols)
	})
	RET()
}

// lookUpHalf sums the rows up to that of each index. VPSHUFB gives 0 once the index is negative.
func lookUpHalf(rows Mem, index, rowSize vector) vector {
	row := func(i int) vector {
		v := YMM()
		VBROADCASTI128(rows.Offset(16*i), v)
		return apply(VPSHUFB, index, v)
	}
	sum := row(0)
	for i := 1; i < 8; i++ {
		VPSUBSB(rowSize, index, index)
		VPXOR(row(i), sum, sum)
	}
	return sum
}

// nextTurns appends and returns a bit for each of 32 ranks, which is 1 from the pivot on.
func nextTurns(turns, ranks reg.GPVirtual, pivot vector) reg.GPVirtual {
	mask := topBits(equal(apply(VPMINUB, at(ranks, 0), pivot), pivot))
	MOVL(mask.As32(), at(turns, 0))
	ADDQ(U8(step/8), turns)
	return mask
}

func putTurns() {
	routine("putTurns", "func(ranks *byte, steps int, turns *byte, pivot int)")
	ranks, turns, pivot := param("ranks"), param("turns"), broadcast(VPBROADCASTB, "pivot")
	eachStep(func() {
		nextTurns(turns, ranks, pivot)
		ADDQ(U8(step), ranks)
	})
	RET()
}

func split() {
	routine("split", "func(ranks *byte, steps int, turns *byte, pivot int, ones, shuffles *byte)")
	ranks, turns, pivot := param("ranks"), param("turns"), broadcast(VPBROADCASTB, "pivot")
	zeros, ones, shuffles := param("ranks"), param("ones"), param("shuffles")
	eachStep(func() {
		separate(ones, zeros, at(ranks, 0), nextTurns(turns, ranks, pivot), shuffles)
		ADDQ(U8(step), ranks)
	})
	RET()
}

// putFields joins the fields in twos and fours by multiplying, and in eights by a shift. Eight
// fields are whole bytes, which the shuffle gather brings together.
func putFields() {
	routine("putFields", "func(ranks *byte, steps int, fields *byte, first, width, twos, fours int, gather *byte)")
	ranks, fields, width := param("ranks"), param("fields"), param("width")
	first, twos := broadcast(VPBROADCASTB, "first"), broadcast(VPBROADCASTW, "twos")
	fours, fourWidths := broadcast(VPBROADCASTD, "fours"), apply(VPSLLQ, U8(2), broadcast(VPBROADCASTQ, "width"))
	gather, lowHalves := YMM(), constant("lowHalves", 0xffffffff, 0xffffffff)
	VBROADCASTI128(at(param("gather"), 0), gather)
	eachStep(func() {
		v := apply(VPSUBB, first, load(at(ranks, 0)))
		v = apply(VPMADDWD, fours, apply(VPMADDUBSW, v, twos))
		v = apply2(VPOR, apply2(VPAND, lowHalves, v), apply(VPSLLVQ, fourWidths, apply(VPSRLQ, U8(32), v)))
		v = apply(VPSHUFB, gather, v)
		VMOVDQU(v.AsX(), at(fields, 0))
		VEXTRACTI128(U8(1), v, Mem{Base: fields, Index: width, Scale: 2})
		LEAQ(Mem{Base: fields, Index: width, Scale: 4}, fields)
		ADDQ(U8(step), ranks)
	})
	RET()
}
