package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A fused copy writes a lane's literals and its match with one store. It loads the match's
// source from as many bytes earlier as there are literals, and lays the literals over those.
// On the AVX2 processor that was timed, this extra work costs less than a second unaligned store.

// The widths of a fused copy.
const fusedShort, fusedFull = 16, 32

func (x isa) fuses() bool { return x == avx2 }

// beyond is the condition that a lane writes more than width bytes.
func (g group) beyond(width int) lanes {
	return g.literalLength.plus(g.length).above(g.x.constant(width))
}

// fusedInOrder copies a group under SC, with 16-byte copies unless recent groups had many longer lanes. Short
// copies cross fewer cache lines, and their loads overlap fewer stores that are still in flight.
func (g group) fusedInOrder() {
	selfReading := g.literalLength.plus(g.length).above(g.offset)
	short, full := g.beyond(fusedShort).or(selfReading).ballot(), g.beyond(fusedFull).or(selfReading).ballot()
	g.jumpIfOftenLong(short, full, "full")
	g.inOrder(short, func(s sequence) { g.copyFused(s, fusedShort) })
	JMP(LabelRef("copied"))
	Label("full")
	g.inOrder(full, func(s sequence) { g.copyFused(s, fusedFull) })
}

// jumpIfOftenLong counts the lanes that fit a full-width copy but not a short one, and jumps if recent groups
// had more than about two each. It keeps a sum that decays by an eighth per group, and so settles at 8 times
// the mean count. Unlike the count itself, that makes the branch predictable. The threshold was tuned on Zen
// 3.
func (g group) jumpIfOftenLong(short, full reg.GPVirtual, label string) {
	const decayShift, most = 3, 20
	sum, decay := GP64(), clone(g.recentLong)
	ANDNL(short.As32(), full.As32(), sum.As32())
	POPCNTL(sum.As32(), sum.As32())
	SHRQ(U8(decayShift), decay)
	SUBQ(decay, sum)
	ADDQ(g.recentLong, sum)
	MOVQ(sum, g.recentLong)
	CMPQ(sum, U8(most))
	JGT(LabelRef(label))
}

// copyFused emits one fused copy. It is correct only if the lane writes at most width bytes, and its
// source ends before the first of them.
func (g group) copyFused(s sequence, width int) {
	vector := YMM
	if width == fusedShort {
		vector = XMM
	}
	isLiteral, v := vector(), vector()
	VPBROADCASTB(s.literalLengthAt, isLiteral)
	VPCMPGTB(bytesOf("identity", fusedFull, identity), isLiteral, isLiteral)
	VMOVDQU(indexed(g.out, s.back, 1), v)
	VPBLENDVB(isLiteral, at(g.literals, 0), v, v)
	VMOVDQU(v, at(g.out, 0))
	g.passLiterals(s)
	ADDQ(s.length, g.out)
}

// copySlowlyIf copies a checked group without fused copies if tooEarly holds for any lane, that is, if a
// fused copy would load from before the start of the block.
func (g group) copySlowlyIf(tooEarly lanes) {
	jumpIfAny(tooEarly, "early")
	outOfLine = append(outOfLine, func() {
		Label("early")
		lane := zero()
		Label("earlyLane")
		entry := func(array reg.Register, size int) Mem { return indexed(array, lane, uint8(size)) }
		g.copyIrregular(g.readSequence(entry), "earlyNext")
		Label("earlyNext")
		INCQ(lane)
		CMPQ(lane, U8(warpSize))
		JLT(LabelRef("earlyLane"))
		JMP(LabelRef("copied"))
	})
}
