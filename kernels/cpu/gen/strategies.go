package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sequentialCopying finishes each lane before the next, so a lane that the fixed
// copies do not cover takes a detour at once.
func (x isa) sequentialCopying() {
	x.forEachGroup("sequentialCopying", func(c conditions) []lanes {
		overlaps := c.overlaps()
		return []lanes{c.longLiterals().or(c.longMatch()).or(overlaps), overlaps}
	}, func(g group) {
		irregular, overlapping := g.votes(0), g.votes(1)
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
	x.forEachGroup("dependencyElimination", func(c conditions) []lanes {
		return []lanes{c.longLiterals(), c.longMatch()}
	}, func(g group) {
		g.firstRound(g.votes(0), g.votes(1))
	})
}

// firstRound makes the fixed copies of all lanes, then mends the given literal
// strings and matches.
func (g group) firstRound(longLiterals, longMatches reg.GPVirtual) {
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
	x.forEachGroup("multiRoundResolution", func(c conditions) []lanes {
		return []lanes{c.longLiterals(), c.longMatch(), c.nested()}
	}, func(g group) {
		long, pending := g.votes(1), g.votes(2)
		ANDNL(long.As32(), pending.As32(), long.As32())
		g.firstRound(g.votes(0), long)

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
