package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A span is a copy to be made.
type span struct{ from, to, n reg.GPVirtual }

// A sequence holds one lane's lengths, and its negated offset in back.
type sequence struct {
	literalLength, length, back reg.GPVirtual
	literalLengthAt             Mem
}

func (g group) readLane(lane int) sequence {
	return g.readSequence(func(array reg.Register, size int) Mem { return at(array, size*lane) })
}

// readSequence loads one lane. entry returns the lane's address in an array of values of the given size.
func (g group) readSequence(entry func(array reg.Register, size int) Mem) sequence {
	first := entry(g.literalLengths, 1)
	s := sequence{
		literalLength:   loadByte(first),
		length:          loadByte(entry(g.matchLengths, 1)),
		back:            g.size.load(entry(g.offsets, int(g.size))),
		literalLengthAt: first,
	}
	NEGQ(s.back)
	return s
}

// prefetch requests the output one page ahead. It does so at every fourth lane, which on text is about once
// per cache line. Intel's hardware prefetcher does not predict these stores, so each line would stall.
func (g group) prefetch(lane int) {
	if lane%4 == 0 {
		PREFETCHT0(at(g.out, 4096))
	}
}

// copyFixed makes a lane's two fixed-width copies without a branch. Later lanes overwrite whatever these
// write past the true lengths.
func (g group) copyFixed(s sequence) {
	literals, match := YMM(), YMM()
	VMOVDQU(at(g.literals, 0), literals)
	VMOVDQU(literals, at(g.out, 0))
	g.passLiterals(s)
	VMOVDQU(indexed(g.out, s.back, 1), match)
	VMOVDQU(match, at(g.out, 0))
	ADDQ(s.length, g.out)
}

func (g group) passLiterals(s sequence) {
	ADDQ(s.literalLength, g.literals)
	ADDQ(s.literalLength, g.out)
}

// copyBeyond copies a span in pieces of 64 bytes, and so writes up to slack bytes too many.
// Its source is at least 32 bytes back, or does not overlap it.
func (s span) copyBeyond() {
	top := newLabel("piece")
	Label(top)
	for i := 0; i < slack; i += 32 {
		avx2.move(avx2.load(at(s.from, i)), at(s.to, i))
	}
	ADDQ(U8(slack), s.from)
	ADDQ(U8(slack), s.to)
	SUBQ(U8(slack), s.n)
	JGT(LabelRef(top))
}

// copyPrefix copies the first n bytes of a span, at most a vector, and changes no other.
func (x isa) copyPrefix(s span, n reg.GPVirtual) {
	v, mask := x.load(at(s.from, 0)), GP64()
	if x == avx512 {
		k := K()
		MOVQ(I32(-1), mask)
		BZHIQ(n, mask, mask)
		KMOVQ(mask, k)
		VMOVDQU8(v, k, at(s.to, 0))
		return
	}
	LEAQ(bytesOf("clearThenSet", 64, func(i int) int { return -(i / 32) }).Offset(32), mask)
	SUBQ(n, mask)
	VPBLENDVB(x.load(at(mask, 0)), at(s.to, 0), v, v)
	x.move(v, at(s.to, 0))
}

// copyExact copies a span and changes no other byte. If it may overlap its source,
// no piece is longer than the distance between the two, which doubles as it goes.
func (x isa) copyExact(s span, mayOverlap bool) {
	top, piece := newLabel("piece"), GP64()
	Label(top)
	MOVQ(U32(x.size), piece)
	CMPQ(s.n, piece)
	CMOVQLT(s.n, piece)
	next := address(at(s.from, x.size))
	if mayOverlap {
		distance := clone(s.to)
		SUBQ(s.from, distance)
		CMPQ(distance, piece)
		CMOVQLT(distance, piece)
		CMOVQLT(s.from, next)
	}
	x.copyPrefix(s, piece)
	MOVQ(next, s.from)
	ADDQ(piece, s.to)
	SUBQ(piece, s.n)
	JGT(LabelRef(top))
}

// forEachLane runs body for each set bit of lanes, which it clears.
func forEachLane(lanes reg.GPVirtual, body func(l reg.Register)) {
	top, done := newLabel("lane"), newLabel("noLanes")
	TESTL(lanes.As32(), lanes.As32())
	JEQ(LabelRef(done))
	Label(top)
	l := GP64()
	TZCNTL(lanes.As32(), l.As32())
	body(l)
	BLSRL(lanes.As32(), lanes.As32())
	JNE(LabelRef(top))
	Label(done)
}
