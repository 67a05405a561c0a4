package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	vector      = 32
	compareSize = 256
	minMatch    = 4
)

// The byte offsets of the fields of finder.Rules. They must be kept in step with that type.
const (
	byLength    = 0
	byOffset    = byLength + 8*(compareSize+1)
	byRepeat    = byOffset + 8*32
	repeats     = byRepeat + 8*32
	repeatCount = repeats + 8*4
	window      = repeatCount + 8
	lazySteps   = window + 8
	sureLength  = lazySteps + 8
	delay       = sureLength + 8
)

// A cursor is the position that is searched, with its first bytes in a vector.
type cursor struct {
	src, pos  reg.GPVirtual
	text      reg.VecVirtual
	outOfLine []func()
}

// matchLength returns the number of equal bytes at the cursor and at from. Only a match that
// fills the first vector takes a branch.
func (c *cursor) matchLength(from reg.GPVirtual, label string) reg.GPVirtual {
	length, equal := GP64(), YMM()
	VPCMPEQB(indexed(c.src, from, 1), c.text, equal)
	VPMOVMSKB(equal, length.As32())
	INCL(length.As32()) // which turns the lowest 0 into the lowest 1
	JEQ(LabelRef(label + "Long"))
	TZCNTL(length.As32(), length.As32())
	Label(label + "Known")

	c.outOfLine = append(c.outOfLine, func() {
		Label(label + "Long")
		mask, more := GP64(), YMM()
		for n := vector; n < compareSize; n += vector {
			VMOVDQU(indexed(c.src, c.pos, 1).Offset(n), more)
			VPCMPEQB(indexed(c.src, from, 1).Offset(n), more, more)
			VPMOVMSKB(more, mask.As32())
			MOVL(U32(n), length.As32())
			INCL(mask.As32())
			JNE(LabelRef(label + "Ends"))
		}
		Label(label + "Ends")
		TZCNTL(mask.As32(), mask.As32()) // 32 if the last vector was equal too
		ADDL(mask.As32(), length.As32())
		JMP(LabelRef(label + "Known"))
	})
	return length
}

func (c *cursor) finish() {
	VZEROUPPER()
	RET()
	for _, emit := range c.outOfLine {
		emit()
	}
}

// candidate loads an entry of a row, and moves it up to the oldest position in the window.
func candidate(entry Mem, oldest reg.GPVirtual) reg.GPVirtual {
	from := GP64()
	MOVL(entry, from.As32())
	CMPQ(from, oldest)
	CMOVQLT(oldest, from)
	return from
}

// keepBetter scores a match with one of the tables for offsets, and keeps it in best if it is better.
func keepBetter(rules reg.GPVirtual, table int, length, offset, from, best reg.GPVirtual) {
	LZCNTL(offset.As32(), offset.As32())
	NEGQ(offset) // the number of bits, less 32
	ADDQ(indexed(rules, offset, 8).Offset(table+8*32), from)
	ADDQ(indexed(rules, length, 8).Offset(byLength), from)
	CMPQ(from, best)
	CMOVQGT(from, best)
}

// bestAt generates the inlined assembly version of bestAt in package finder.
func (c *cursor) bestAt(rules, row reg.GPVirtual, width Op) (best reg.GPVirtual) {
	best, i := GP64(), load(at(rules, repeatCount))
	XORL(best.As32(), best.As32())
	VMOVDQU(indexed(c.src, c.pos, 1), c.text)
	TESTQ(i, i)
	JEQ(LabelRef("candidates"))

	Label("repeat")
	offset, from := load(indexed(rules, i, 8).Offset(repeats-8)), load(c.pos)
	SUBQ(offset, from)
	keepBetter(rules, byRepeat, c.matchLength(from, "repeat"), offset, from, best)
	DECQ(i)
	JNE(LabelRef("repeat"))

	Label("candidates")
	oldest := load(c.pos)
	SUBQ(at(rules, window), oldest)
	MOVQ(width, i)
	Label("candidate")
	from = candidate(at(row, 0), oldest)
	length := c.matchLength(from, "candidate")
	offset = load(c.pos)
	SUBQ(from, offset)
	keepBetter(rules, byOffset, length, offset, from, best)
	ADDQ(U8(4), row)
	DECQ(i)
	JNE(LabelRef("candidate"))
	return best
}

func slot(name string) Mem {
	p, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return p.Addr
}

// next generates the assembly version of nextInGo. Before the first match, the bar does not rise.
func next() {
	routine("nextAVX2", "func(src *byte, pos, end int, rows *uint32, width int, rules *byte) (at int, match int64)")
	c := cursor{src: param("src"), pos: param("pos"), text: YMM()}
	row, rules, stop := param("rows"), param("rules"), param("end")
	bar, rise, none := GP64(), AllocLocal(8), GP64()
	MOVQ(U64(1<<32), bar)
	XORL(none.As32(), none.As32())
	MOVQ(none, rise)
	Store(none, Return("match"))
	Store(stop, Return("at"))

	Label("position")
	best := c.bestAt(rules, row, slot("width"))
	CMPQ(best, bar)
	JLT(LabelRef("advance"))
	Store(c.pos, Return("at"))
	Store(best, Return("match"))
	MOVQ(best, bar)
	SHRL(U8(24), best.As32())
	CMPQ(best, at(rules, sureLength))
	JGE(LabelRef("done"))
	MOVQ(load(at(rules, delay)), rise)
	LEAQ(at(c.pos, 1), stop)
	ADDQ(at(rules, lazySteps), stop)
	CMPQ(stop, slot("end"))
	CMOVQGT(slot("end"), stop)

	Label("advance")
	ADDQ(rise, bar)
	INCQ(c.pos)
	CMPQ(c.pos, stop)
	JLT(LabelRef("position"))
	Label("done")
	c.finish()
}

// compare generates the assembly version of compareInGo.
func compare() {
	routine("compareAVX2", "func(found *uint64, src *byte, pos int, row *uint32, width, window int) int")
	c := cursor{src: param("src"), pos: param("pos"), text: YMM()}
	found, row, left, oldest, n := param("found"), param("row"), param("width"), load(c.pos), GP64()
	SUBQ(slot("window"), oldest)
	XORL(n.As32(), n.As32())
	VMOVDQU(indexed(c.src, c.pos, 1), c.text)

	Label("candidate")
	from := candidate(at(row, 0), oldest)
	length, offset := c.matchLength(from, "candidate"), load(c.pos)
	SUBQ(from, offset)
	MOVL(length.As32(), indexed(found, n, 8))
	MOVL(offset.As32(), indexed(found, n, 8).Offset(4))
	CMPL(length.As32(), U8(minMatch))
	SBBQ(I8(-1), n) // which adds 1 unless the match is too short
	ADDQ(U8(4), row)
	DECQ(left)
	JNE(LabelRef("candidate"))
	Store(n, ReturnIndex(0))
	c.finish()
}
