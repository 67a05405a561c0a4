package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (g group) longLiterals() lanes { return g.literalLength.above(g.x.constant(fixedLiterals)) }

// longMatches is the condition that a lane's fixed copy falls short of the end of its match.
func (g group) longMatches() lanes {
	if g.x.fuses() {
		return g.beyond(fusedFull).and(g.length)
	}
	return g.length.above(g.x.constant(fixedMatch))
}

func (x isa) sequentialCopying(size offsetSize) {
	x.forEachGroup("sequentialCopying", size, func(g group) {
		g.checkIfNeeded()
		g.fusedInOrder()
	})
}

// inOrder finishes each lane before it starts the next. A lane whose bit is set in irregular is one that
// fixedCopy does not cover, and branches to a slower copy outside the loop.
func (g group) inOrder(irregular reg.GPVirtual, fixedCopy func(sequence)) {
	for lane := range warpSize {
		detour, next := newLabel("detour"), newLabel("next")
		g.prefetch(lane)
		s := g.readLane(lane)
		TESTL(U32(1<<lane), irregular.As32())
		JNE(LabelRef(detour))
		fixedCopy(s)
		Label(next)
		outOfLine = append(outOfLine, func() {
			Label(detour)
			g.copyIrregular(s, next)
		})
	}
}

// copyIrregular copies a sequence of any kind, and jumps to next.
func (g group) copyIrregular(s sequence, next string) {
	span{clone(g.literals), clone(g.out), clone(s.literalLength)}.copyBeyond()
	g.passLiterals(s)
	match, overlap := span{address(indexed(g.out, s.back, 1)), clone(g.out), s.length}, newLabel("overlap")
	ADDQ(s.length, g.out)
	ADDQ(s.length, s.back)
	JGT(LabelRef(overlap))
	match.copyBeyond()
	JMP(LabelRef(next))
	Label(overlap)
	g.x.copyExact(match, true)
	JMP(LabelRef(next))
}

// dependencyElimination needs a single round, because no lane reads what another writes.
func (x isa) dependencyElimination(size offsetSize) {
	x.forEachGroup("dependencyElimination", size, func(g group) {
		g.check().firstRound(g.longMatches().ballot())
	})
}

// firstRound makes the fixed copies of all lanes, then completes the long literal
// strings and the given matches.
func (p plan) firstRound(longMatches reg.GPVirtual) {
	later := AllocLocal(8)
	MOVL(longMatches.As32(), later)
	long := p.longLiterals().ballot()
	for lane := range warpSize {
		p.prefetch(lane)
		if s := p.readLane(lane); p.x.fuses() {
			p.copyFused(s, fusedFull)
		} else {
			p.copyFixed(s)
		}
	}
	forEachLane(long, func(lane reg.Register) { p.x.copyExact(p.literalSpan(lane), false) })
	MOVL(later, long.As32())
	forEachLane(long, func(lane reg.Register) { p.x.copyExact(p.matchSpan(lane), false) })
}

// multiRoundResolution is Figure 5. The first round is that of DE: a nested lane
// copies too, as that is cheaper than a branch, but stays pending.
func (x isa) multiRoundResolution(size offsetSize) {
	x.forEachGroup("multiRoundResolution", size, func(g group) {
		p := g.check()
		pending, long := p.nested.ballot(), g.longMatches().ballot()
		ANDNL(long.As32(), pending.As32(), long.As32())
		votes := AllocLocal(8)
		MOVL(pending.As32(), votes)
		p.firstRound(long)

		Label("round")
		firstPending, ready := GP64(), GP64()
		TZCNTL(votes, firstPending.As32())
		JCS(LabelRef("resolved"))
		highWaterMark := x.broadcast(p.entry(planWritePos, firstPending))
		waiting := x.loadWords(at(p.arrays, planReadEnd)).above(highWaterMark).ballot()
		BTRL(firstPending.As32(), waiting.As32())
		ANDNL(votes, waiting.As32(), ready.As32())
		ANDL(waiting.As32(), votes)
		forEachLane(ready, func(lane reg.Register) { x.copyExact(p.matchSpan(lane), true) })
		JMP(LabelRef("round"))
		Label("resolved")
	})
}
