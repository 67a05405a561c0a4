package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (g group) longLiterals() lanes { return g.literalLength.above(g.x.constant(fixedLiterals)) }
func (g group) longMatches() lanes  { return g.length.above(g.x.constant(fixedMatch)) }

// sequentialCopying finishes each lane before the next, so a lane that the fixed
// copies do not cover takes a detour at once.
func (x isa) sequentialCopying() {
	x.forEachGroup("sequentialCopying", func(g group) {
		overlaps := g.length.above(g.offset)
		irregular := g.longLiterals().or(g.longMatches()).or(overlaps).ballot()
		overlapping := overlaps.ballot()
		for l := range warpSize {
			detour, next := newLabel("detour"), newLabel("next")
			TESTL(U32(1<<l), irregular.As32())
			JNE(LabelRef(detour))
			g.copyFixedLiterals(l)
			g.copyFixedMatch(l)
			Label(next)

			outOfLine = append(outOfLine, func() {
				overlap := newLabel("overlap")
				Label(detour)
				g.literalSpan(l).copyBeyond()
				match := g.matchSpan(l)
				TESTL(U32(1<<l), overlapping.As32())
				JNE(LabelRef(overlap))
				match.copyBeyond()
				JMP(LabelRef(next))
				Label(overlap)
				x.copyExact(match, true)
				JMP(LabelRef(next))
			})
		}
	})
}

// dependencyElimination is a single round, for no lane reads what another writes.
func (x isa) dependencyElimination() {
	x.forEachGroup("dependencyElimination", func(g group) {
		g.firstRound(g.longMatches().ballot())
	})
}

// firstRound makes the fixed copies of all lanes, then mends the long literal
// strings and the given matches.
func (g group) firstRound(longMatches reg.GPVirtual) {
	longLiterals := g.longLiterals().ballot()
	for l := range warpSize {
		g.copyFixedLiterals(l)
		g.copyFixedMatch(l)
	}
	forEachLane(longLiterals, func(l reg.Register) { g.x.copyExact(g.literalSpan(l), false) })
	forEachLane(longMatches, func(l reg.Register) { g.x.copyExact(g.matchSpan(l), false) })
}

// multiRoundResolution is Figure 5. The first round is that of DE: a nested lane
// copies too, as that is cheaper than a branch, but stays pending.
func (x isa) multiRoundResolution() {
	x.forEachGroup("multiRoundResolution", func(g group) {
		pending, long := g.nested.ballot(), g.longMatches().ballot()
		ANDNL(long.As32(), pending.As32(), long.As32())
		g.firstRound(long)

		Label("round")
		firstPending := GP64()
		TZCNTL(pending.As32(), firstPending.As32())
		JCS(LabelRef("resolved"))
		highWaterMark := x.broadcast(g.slot(planWritePos, firstPending, 2))
		waiting := x.loadWords(at(g.plan, planReadEnd)).above(highWaterMark).ballot()
		BTRL(firstPending.As32(), waiting.As32())
		ready := GP64()
		ANDNL(pending.As32(), waiting.As32(), ready.As32())
		ANDL(waiting.As32(), pending.As32())
		forEachLane(ready, func(l reg.Register) { x.copyExact(g.matchSpan(l), true) })
		JMP(LabelRef("round"))
		Label("resolved")
	})
}
