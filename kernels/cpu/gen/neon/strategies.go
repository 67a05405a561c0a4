package main

// beyond votes for the lanes that write more than width bytes. If selfReading is set, it also votes
// for those whose source does not lie before all that they write.
func (g group) beyond(width int, selfReading bool) reg {
	votes := newReg()
	defer scope()()
	comment("Vote for the lanes that a fused copy does not cover.")
	condition, most, limit := newList(2), everyByte(width), newVec()
	for half, v := range condition {
		b16("VUQADD", g.literalLength[half], g.length[half], v)
		if selfReading {
			b16("VUMIN", most, g.nearOffset[half], limit)
			b16("VUQSUB", limit, v, v)
		} else {
			b16("VUQSUB", most, v, v)
		}
	}
	op("MOVD", g.ballot(condition), votes)
	return votes
}

// sequentialCopying finishes each lane before the next, so it must look for overlaps. Short copies
// take fewer instructions, and their loads overlap fewer stores that are still in flight.
func sequentialCopying(size offsetSize) {
	forEachGroup("sequentialCopying", size, 0, func(g group) {
		g.checkIfNeeded()
		beyondShort, beyondFull := g.beyond(short, true), g.beyond(fixed, true)
		g.jumpIfOftenLong(beyondShort, beyondFull, "full")
		g.copyLanes(beyondShort, short)
		op("B", "group")
		label("full")
		g.copyLanes(beyondFull, fixed)
	})
}

// jumpIfOftenLong counts the lanes that fit a full-width copy but not a short one, and jumps if recent groups
// had more than about two each. The rule and its constants are those of the AVX2 routine in ../fused.go.
func (g group) jumpIfOftenLong(beyondShort, beyondFull reg, to string) {
	defer scope()()
	const decayShift, most = 3, 20
	votes, v := newReg(), newVec()
	op("BIC", beyondFull, beyondShort, votes)
	op("FMOVD", votes, v)
	b8("VCNT", v, v)
	op("SUB", operandf("%v>>%d", g.recentLong, decayShift), g.recentLong)
	op("ADD", sumOfBytes(v), g.recentLong)
	op("CMP", most, g.recentLong)
	op("BGT", to)
}

// dependencyElimination needs a single round, because no lane reads what another writes.
func dependencyElimination(size offsetSize) {
	forEachGroup("dependencyElimination", size, 0, func(g group) {
		g.check(nil)
		g.copyLanes(g.beyond(fixed, false), fixed)
	})
}

// multiRoundResolution is Figure 5. The first round is that of DE: a nested lane
// copies too, as that is cheaper than a branch, but stays pending.
func multiRoundResolution(size offsetSize) {
	forEachGroup("multiRoundResolution", size, 2*warpSize, func(g group) {
		readEnds, condition := newList(4), newList(4)
		writePositions := func() reg { return clone(operandf("$writePositions-%d(SP)", 2*warpSize)) }
		g.check(func(part int, writePos, readEnd, nested vec) {
			op("FMOVQ", writePos, at(writePositions(), part*vectorSize))
			b16("VMOV", readEnd, readEnds[part])
			b16("VMOV", nested, condition[part])
		})
		isNested := g.nearOffset
		g.toBytes(condition, isNested)
		start, pending := clone(g.out), g.ballot(isNested)
		release := scope()
		g.copyLanes(g.beyond(fixed, false), fixed)
		release()

		positions, lane, ready := writePositions(), newReg(), newReg()
		label("round")
		op("CBZ", pending, "group")
		comment("The first pending lane is ready, and so is each that reads below its high-water mark.")
		highWaterMark := newVec()
		firstLane(pending, lane)
		op("MOVHU", indexed(positions, lane, 1), lane)
		h8("VDUP", lane, highWaterMark)
		for part, v := range condition {
			h8("VUQSUB", highWaterMark, readEnds[part], v)
		}
		g.toBytes(condition, isNested)
		waiting := g.ballot(isNested)
		op("SUB", 1, pending, lane)
		op("AND", pending, lane)
		op("AND", lane, waiting)
		op("BIC", waiting, pending, ready)
		op("MOVD", waiting, pending)

		label("ready")
		firstLane(ready, lane)
		g.matchSpan(start, positions, lane).copyExact()
		op("SUB", 1, ready, lane)
		op("ANDS", lane, ready)
		op("BNE", "ready")
		op("B", "round")
	})
}

func firstLane(votes, lane reg) {
	op("RBIT", votes, lane)
	op("CLZ", lane, lane)
}

// matchSpan returns the match of a lane of the group that has just been passed.
func (g group) matchSpan(start, writePositions, lane reg) span {
	s := span{newReg(), newReg(), lane}
	op("MOVHU", indexed(writePositions, lane, 1), s.to)
	op("ADD", start, s.to)
	op("SUB", warpSize, lane)
	op(g.size.load(), indexed(g.offsets, lane, int(g.size)/2), s.from)
	op("SUB", s.from, s.to, s.from)
	op("MOVBU", indexed(g.matchLengths, lane, 0), s.n)
	return s
}
