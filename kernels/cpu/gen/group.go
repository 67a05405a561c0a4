package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	// Every lane copies this much of its literals and of its match, whatever their lengths.
	fixedLiterals, fixedMatch = 16, 32
	// slack is how far past a group's literals and output a copy may reach.
	slack = 64
)

// The plan of a group is kept on the stack. Positions count from the group's
// start, and are 16 bits wide but for readPos, which is 32 and signed.
const (
	planLiteralPos = 64 * iota
	planOutPos
	planWritePos
	planLiteralEnd
	planOutEnd
	planReadEnd // 0 where the source lies wholly before the group
	planInvalid // a ballot, which those of the strategy follow
	planReadPos
	planSize = planReadPos + 128
)

// A group is 32 sequences that are planned and checked, and ready to be copied.
type group struct {
	x             isa
	out, literals reg.Register // where the group starts in each
	plan          reg.Register
}

// conditions are what a strategy may want to know of each lane.
type conditions struct {
	longLiterals, longMatch func() lanes // past the fixed copy
	overlaps                func() lanes // the match reads its own output
	nested                  func() lanes // the match reads the group's output
}

// forEachGroup emits a routine that plans each group, with a ballot on each condition
// that vote returns, and lets resolve copy it. It stops before a group that is invalid
// or too near the end of the output: the Go twin then deals with that one.
//
// A plan is a long chain of dependent instructions, so it is made one group ahead,
// and the copies of the group before hide its latency.
func (x isa) forEachGroup(name string, vote func(conditions) []lanes, resolve func(group)) {
	x.routine(name, "func(dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, promise uint16) (sequences, newPos, usedLiterals int)")
	g := group{x: x, out: base("dst"), literals: base("literals"), plan: address(AllocLocal(2*planSize + 64).Offset(63))}
	ANDQ(I8(-64), g.plan)
	outLimit, literalLimit := AllocLocal(8), AllocLocal(8)
	MOVQ(address(indexed(g.out, length("dst"), 1).Offset(-slack)), outLimit)
	MOVQ(address(indexed(g.literals, length("literals"), 1)), literalLimit)
	ADDQ(Load(Param("pos"), GP64()), g.out)
	first, nextPlan := zero(), address(at(g.plan, planSize))
	g.makePlan(first, vote)

	Label("group")
	CMPL(at(g.plan, planInvalid), U8(0))
	JNE(LabelRef("done"))
	next := group{x, g.position(g.out, planOutEnd, warpSize-1), g.position(g.literals, planLiteralEnd, warpSize-1), nextPlan}
	CMPQ(next.out, outLimit)
	JHI(LabelRef("done"))
	CMPQ(next.literals, literalLimit)
	JHI(LabelRef("done"))
	ADDQ(U8(warpSize), first)
	next.makePlan(first, vote)

	resolve(g)

	MOVQ(next.out, g.out)
	MOVQ(next.literals, g.literals)
	XCHGQ(next.plan, g.plan)
	JMP(LabelRef("group"))
	for _, emit := range outOfLine {
		emit()
	}
	outOfLine = nil

	Label("done")
	finish(first, consumed("dst", g.out), consumed("literals", g.literals))
}

// makePlan plans the group that begins with sequence first. It is invalid if there are
// too few sequences left.
func (g group) makePlan(first reg.Register, vote func(conditions) []lanes) {
	x, planned := g.x, newLabel("planned")
	MOVL(U32(1), at(g.plan, planInvalid))
	CMPQ(address(at(first, warpSize)), length("literalLengths"))
	JGT(LabelRef(planned))

	Comment("Read the sequences and take the two prefix sums.")
	literalLength := x.loadBytes(indexed(base("literalLengths"), first, 1))
	literalEnd := literalLength.prefixSum()
	literalEnd.store(at(g.plan, planLiteralEnd))
	literalEnd.minus(literalLength).store(at(g.plan, planLiteralPos))
	matchLength := x.loadBytes(indexed(base("matchLengths"), first, 1))
	outEnd := literalLength.plus(matchLength).prefixSum()
	outEnd.store(at(g.plan, planOutEnd))
	writePos := outEnd.minus(matchLength)
	writePos.store(at(g.plan, planWritePos))
	writePos.minus(literalLength).store(at(g.plan, planOutPos))
	offset := x.loadWords(indexed(base("offsets"), first, 2))
	g.storeReadPos(writePos, offset)
	readEnd := outEnd.above(offset)
	readEnd.store(at(g.plan, planReadEnd))
	nested := readEnd.and(matchLength)

	Comment("Check the offsets and the promise.")
	history, most := consumed("dst", clone(g.out)).(reg.GPVirtual), GP64()
	MOVQ(U32(0xffff), most)
	CMPQ(history, most)
	CMOVQGT(most, history)
	reach := writePos.with(VPADDUSW, x.broadcast(history))
	isZero := x.same(x.load(x.everyWord(1))).above(offset)
	broken := nested.and(x.broadcast(parameter("promise")))
	MOVL(offset.above(reach).or(isZero).or(broken).ballot().As32(), at(g.plan, planInvalid))

	for i, condition := range vote(conditions{
		longLiterals: func() lanes { return literalLength.above(x.constant(fixedLiterals)) },
		longMatch:    func() lanes { return matchLength.above(x.constant(fixedMatch)) },
		overlaps:     func() lanes { return matchLength.above(offset) },
		nested:       func() lanes { return nested },
	}) {
		MOVL(condition.ballot().As32(), at(g.plan, planInvalid+4+4*i))
	}
	Label(planned)
}

// votes loads ballot i of the strategy.
func (g group) votes(i int) reg.GPVirtual {
	r := GP64()
	MOVL(at(g.plan, planInvalid+4+4*i), r.As32())
	return r
}

// outOfLine holds the rare paths of the routine being emitted, to follow its loop.
var outOfLine []func()

func parameter(name string) Mem {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// storeReadPos stores writePos - offset, which needs more than 16 bits.
func (g group) storeReadPos(writePos, offset lanes) {
	x := g.x
	widen := func(v Op, half int) reg.VecVirtual {
		wide := x.vector()
		switch {
		case x == avx512 && half == 0:
			VPMOVZXWD(v.(reg.VecVirtual).AsY(), wide)
		case x == avx512:
			VEXTRACTI64X4(U8(1), v, wide.AsY())
			VPMOVZXWD(wide.AsY(), wide)
		case half == 0:
			VPMOVZXWD(v.(reg.VecVirtual).AsX(), wide)
		default:
			VEXTRACTI128(U8(1), v, wide.AsX())
			VPMOVZXWD(wide.AsX(), wide)
		}
		return wide
	}
	for i := range writePos.parts {
		for half := range 2 {
			readPos := x.apply(VPSUBD, widen(writePos.parts[i], half), widen(offset.parts[i], half))
			x.move(readPos, at(g.plan, planReadPos+(2*i+half)*x.size))
		}
	}
}

// A lane is a constant or a register.
type lane any

func (g group) slot(array int, l lane, size uint8) Mem {
	if r, ok := l.(reg.Register); ok {
		return indexed(g.plan, r, size).Offset(array)
	}
	return at(g.plan, array+l.(int)*int(size))
}

// planned loads a lane's entry of an array of the plan.
func (g group) planned(array int, l lane) reg.GPVirtual {
	r := GP64()
	if array == planReadPos {
		MOVLQSX(g.slot(array, l, 4), r)
	} else {
		MOVWLZX(g.slot(array, l, 2), r.As32())
	}
	return r
}

// position is planned as an address.
func (g group) position(start reg.Register, array int, l lane) reg.GPVirtual {
	r := g.planned(array, l)
	ADDQ(start, r)
	return r
}

// A span is a copy to be made.
type span struct{ from, to, n reg.GPVirtual }

func (g group) literalSpan(l lane) span {
	s := span{g.planned(planLiteralPos, l), g.position(g.out, planOutPos, l), g.planned(planLiteralEnd, l)}
	SUBQ(s.from, s.n)
	ADDQ(g.literals, s.from)
	return s
}

func (g group) matchSpan(l lane) span {
	s := span{g.position(g.out, planReadPos, l), g.planned(planWritePos, l), g.planned(planOutEnd, l)}
	SUBQ(s.to, s.n)
	ADDQ(g.out, s.to)
	return s
}
