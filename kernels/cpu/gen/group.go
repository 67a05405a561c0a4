package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	// Unless its copies are fused, every lane copies this much of its literals and of its match.
	fixedLiterals, fixedMatch = 32, 32
	// slack is how far past a group's literals and output a copy may reach.
	slack = 64

	maxLength = 255
	maxOffset = 0xffff
)

// deFlag names the parameter that is 1 if the block has the DE flag. It must match ../routines_amd64.go.
const deFlag = "promise"

// The plan of a group is kept on the stack: 16 bits per lane, counted from the group's start.
const (
	planLiteralEnd = 64 * iota
	planOutEnd
	planWritePos
	planReadEnd // 0 where the source lies wholly before the group
	planSize
)

// A group is the state of the loop over groups of 32 sequences.
type group struct {
	x                                     isa
	size                                  offsetSize
	out, literals                         reg.Register // they advance with the fixed copies
	literalLengths, matchLengths, offsets reg.Register // at the group's first lane
	literalLength, length, offset         lanes        // an offset is capped at maxOffset
	outLimit, literalLimit                Mem
	recentFull, recentDouble              Mem // see jumpIfWiderPays
}

// forEachGroup emits a routine that reads each group and lets resolve check and copy
// it. A jump to "done" stops before a group that is invalid or too near the end of
// the output: the Go version then handles that group.
func (x isa) forEachGroup(name string, size offsetSize, resolve func(group)) {
	if size == wide {
		name += "Wide"
	}
	x.routine(name, "func(dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, "+
		deFlag+" uint16) (sequences, newPos, usedLiterals int)")
	g := group{
		x: x, size: size, out: base("dst"), literals: base("literals"),
		literalLengths: base("literalLengths"), matchLengths: base("matchLengths"), offsets: base("offsets"),
	}
	g.outLimit = limit("dst", slack)
	g.literalLimit = limit("literals", 0)
	lastGroup := limit("literalLengths", warpSize)
	ADDQ(Load(Param("pos"), GP64()), g.out)

	if x.fuses() {
		g.recentFull, g.recentDouble = AllocLocal(8), AllocLocal(8)
		MOVQ(U32(0), g.recentFull)
		MOVQ(U32(0), g.recentDouble)
	}

	Label("group")
	stopIfAbove(g.literalLengths, lastGroup)
	g.literalLength = x.loadBytes(at(g.literalLengths, 0))
	g.length = x.loadBytes(at(g.matchLengths, 0))
	g.offset = g.loadOffsets()
	stopIfAny(x.same(x.load(x.everyWord(1))).above(g.offset))
	resolve(g)
	Label("copied")
	ADDQ(U8(warpSize), g.literalLengths)
	ADDQ(U8(warpSize), g.matchLengths)
	LEAQ(at(g.offsets, int(size)*warpSize), g.offsets)
	JMP(LabelRef("group"))

	for _, emit := range outOfLine {
		emit()
	}
	outOfLine = nil
	Label("done")
	finish(consumed("literalLengths", g.literalLengths), consumed("dst", g.out), consumed("literals", g.literals))
}

// outOfLine holds the rare paths of the routine being emitted, to follow its loop.
var outOfLine []func()

// limit keeps on the stack the address that is margin bytes before the end of a slice.
func limit(slice string, margin int) Mem {
	local := AllocLocal(8)
	MOVQ(address(indexed(base(slice), length(slice), 1).Offset(-margin)), local)
	return local
}

// stopIfAbove ends the routine if pointer is past limit. The comparison is signed, because the limit of a nil
// slice is negative.
func stopIfAbove(pointer reg.Register, limit Mem) {
	CMPQ(pointer, limit)
	JGT(LabelRef("done"))
}

func stopIfAny(condition lanes) { jumpIfAny(condition, "done") }

func jumpIfAny(condition lanes, label string) {
	votes := condition.ballot()
	TESTL(votes.As32(), votes.As32())
	JNE(LabelRef(label))
}

func parameter(name string) Mem {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// history returns how many bytes of the block precede the group.
func (g group) history() reg.GPVirtual {
	r := clone(g.out)
	consumed("dst", r)
	return r
}

// A plan says where each lane of a checked group reads and writes.
type plan struct {
	group
	arrays       reg.Register
	outStart     Mem
	literalStart Mem
	nested       lanes // the condition that a match reads the group's own output
}

// check computes the paper's two prefix sums, and with them checks the offsets, the DE flag and the sizes.
// The copies do not wait for it, because its branches are predicted.
func (g group) check() plan {
	x := g.x
	p := plan{
		group:        g,
		arrays:       address(AllocLocal(planSize + 64).Offset(63)),
		outStart:     AllocLocal(8),
		literalStart: AllocLocal(8),
	}
	ANDQ(I8(-64), p.arrays)
	MOVQ(g.out, p.outStart)
	MOVQ(g.literals, p.literalStart)

	g.literalLength.prefixSum().store(at(p.arrays, planLiteralEnd))
	outEnd := g.literalLength.plus(g.length).prefixSum()
	outEnd.store(at(p.arrays, planOutEnd))
	writePos := outEnd.minus(g.length)
	writePos.store(at(p.arrays, planWritePos))
	readEnd := outEnd.above(g.offset)
	readEnd.store(at(p.arrays, planReadEnd))
	p.nested = readEnd.and(g.length)

	pastHistory := g.pastHistory()
	outside := pastHistory.above(writePos)
	stopIfAny(outside.or(p.nested.and(x.broadcast(parameter(deFlag)))))
	stopIfAbove(position(p.outStart, at(p.arrays, planOutEnd+2*(warpSize-1))), g.outLimit)
	stopIfAbove(position(p.literalStart, at(p.arrays, planLiteralEnd+2*(warpSize-1))), g.literalLimit)
	if x.fuses() {
		g.copySlowlyIf(pastHistory.above(writePos.minus(g.literalLength)))
	}
	return p
}

// checkIfNeeded skips the check where it cannot fail: the block has no DE flag, no offset can reach before
// the block, and even the longest group would fit in the output and the literals.
func (g group) checkIfNeeded() {
	CMPW(parameter(deFlag), U8(0))
	JNE(LabelRef("check"))
	if g.size == wide {
		jumpIfAny(g.pastHistory(), "check")
	} else {
		CMPQ(g.history(), U32(maxOffset))
		JLT(LabelRef("check"))
	}
	CMPQ(address(at(g.out, warpSize*2*maxLength)), g.outLimit)
	JGT(LabelRef("check"))
	CMPQ(address(at(g.literals, warpSize*maxLength)), g.literalLimit)
	JLE(LabelRef("checked"))
	Label("check")
	g.check()
	Label("checked")
}

func loadByte(from Mem) reg.GPVirtual {
	r := GP64()
	MOVBLZX(from, r.As32())
	return r
}

func loadWord(from Mem) reg.GPVirtual {
	r := GP64()
	MOVWLZX(from, r.As32())
	return r
}

// position turns an entry of the plan into an address.
func position(start, entry Mem) reg.GPVirtual {
	r := loadWord(entry)
	ADDQ(start, r)
	return r
}

func (p plan) entry(array int, lane reg.Register) Mem {
	return indexed(p.arrays, lane, 2).Offset(array)
}

func (p plan) literalSpan(lane reg.Register) span {
	s := span{
		from: position(p.literalStart, p.entry(planLiteralEnd, lane)),
		to:   position(p.outStart, p.entry(planWritePos, lane)),
		n:    loadByte(indexed(p.literalLengths, lane, 1)),
	}
	SUBQ(s.n, s.from)
	SUBQ(s.n, s.to)
	return s
}

func (p plan) matchSpan(lane reg.Register) span {
	to := position(p.outStart, p.entry(planWritePos, lane))
	from := clone(to)
	SUBQ(p.size.load(indexed(p.offsets, lane, uint8(p.size))), from)
	return span{from, to, loadByte(indexed(p.matchLengths, lane, 1))}
}
