package main

// beyond votes for the lanes with more literals than a fixed copy, or with a match longer than
// the limit for their half of the lanes.
func (g group) beyond(limit func(half int) vec) reg {
	condition := newList(2)
	comment("Vote for the lanes that the fixed copies do not cover.")
	for half, v := range condition {
		release := scope()
		long := newVec()
		b16("VUQSUB", limit(half), g.length[half], long)
		b16("VUQSUB", g.fixed, g.literalLength[half], v)
		b16("VORR", long, v, v)
		release()
	}
	return g.ballot(condition)
}

// sequentialCopying finishes each lane before the next, so it must look for overlaps.
func sequentialCopying(size offsetSize) {
	forEachGroup("sequentialCopying", size, 0, func(g group) {
		g.checkIfNeeded()
		g.copyLanes(g.beyond(func(half int) vec {
			b16("VUMIN", g.fixed, g.nearOffset[half], g.nearOffset[half])
			return g.nearOffset[half]
		}))
	})
}

// dependencyElimination is a single round, for no lane reads what another writes.
func dependencyElimination(size offsetSize) {
	forEachGroup("dependencyElimination", size, 0, func(g group) {
		g.check(nil)
		g.copyLanes(g.beyond(func(int) vec { return g.fixed }))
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
		g.copyLanes(g.beyond(func(int) vec { return g.fixed }))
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
