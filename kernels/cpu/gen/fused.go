package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A fused copy writes a lane's literals and its match with one store. It loads the match's
// source from as many bytes earlier as there are literals, and lays the literals over those.
// On the AVX2 processor that was timed, this extra work costs less than a second unaligned store.

// The widths of a fused copy. The double one follows a full one with a second store, of the match alone.
const fusedShort, fusedFull, fusedDouble = 16, 32, 64

func (x isa) fuses() bool { return x == avx2 }

// beyond is the condition that a lane writes more than width bytes.
func (g group) beyond(width int) lanes {
	return g.literalLength.plus(g.length).above(g.x.constant(width))
}

// fusedInOrder copies a group under SC, at the narrowest width that fitted most lanes of recent groups. Narrow
// copies cross fewer cache lines, and their loads overlap fewer stores that are still in flight. But each lane that
// does not fit costs a mispredicted branch.
func (g group) fusedInOrder() {
	// How many lanes of a group must need the next width for it to pay. Both were tuned on Zen 3.
	const lanesForFull, lanesForDouble = 2.5, 4.5
	selfReading := g.literalLength.plus(g.length).above(g.offset)
	short, full := g.beyond(fusedShort).or(selfReading).ballot(), g.beyond(fusedFull).or(selfReading).ballot()
	jumpIfWiderPays(short, full, g.recentFull, lanesForFull, "full")
	g.inOrder(short, func(s sequence) { g.copyFused(s, fusedShort) })
	JMP(LabelRef("copied"))

	Label("full")
	double := g.beyond(fusedDouble).or(g.longLiterals()).or(selfReading).ballot()
	jumpIfWiderPays(full, double, g.recentDouble, lanesForDouble, "double")
	g.inOrder(full, func(s sequence) { g.copyFused(s, fusedFull) })
	JMP(LabelRef("copied"))

	Label("double")
	g.inOrder(double, func(s sequence) { g.copyFused(s, fusedDouble) })
}

// jumpIfWiderPays is given the lanes that do not fit one width, and those that do not fit the next. It counts the
// lanes that need exactly the next width, and jumps if the mean of that count over recent groups is above threshold.
// For the mean it keeps a sum in recent that decays by an eighth per group, and so settles at 8 times the mean. Unlike
// the count itself, that makes the branch predictable.
func jumpIfWiderPays(narrow, wider reg.GPVirtual, recent Mem, threshold float64, label string) {
	const decayShift = 3
	sum, decay := GP64(), clone(recent)
	ANDNL(narrow.As32(), wider.As32(), sum.As32())
	POPCNTL(sum.As32(), sum.As32())
	SHRQ(U8(decayShift), decay)
	SUBQ(decay, sum)
	ADDQ(recent, sum)
	MOVQ(sum, recent)
	CMPQ(sum, U8(threshold*(1<<decayShift)))
	JGT(LabelRef(label))
}

// copyFused emits one fused copy. It is correct only if the lane writes at most width bytes, its literals fit the
// first store, and its source ends before the first byte that it writes.
func (g group) copyFused(s sequence, width int) {
	vector := YMM
	if width == fusedShort {
		vector = XMM
	}
	isLiteral, v := vector(), vector()
	VPBROADCASTB(s.literalLengthAt, isLiteral)
	VPCMPGTB(bytesOf("identity", fusedFull, identity), isLiteral, isLiteral)
	source := indexed(g.out, s.back, 1)
	VMOVDQU(source, v)
	VPBLENDVB(isLiteral, at(g.literals, 0), v, v)
	if width == fusedDouble {
		rest := avx2.load(source.Offset(fusedFull)) // before the stores, which it would otherwise wait for
		VMOVDQU(v, at(g.out, 0))
		VMOVDQU(rest, at(g.out, fusedFull))
	} else {
		VMOVDQU(v, at(g.out, 0))
	}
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
