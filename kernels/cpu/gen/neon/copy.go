package main

import "fmt"

// A span is a copy to be made.
type span struct{ from, to, n reg }

func move(from, to reg, through list) {
	op("FLDPQ", at(from, 0), through.pair())
	op("FSTPQ", through.pair(), at(to, 0))
}

// copyLanes copies the group's sequences in order, eight per iteration of its loop. Each lane makes one fused
// copy of the given width, and later lanes overwrite what it writes past the true lengths. A lane whose bit
// is set in irregular branches to a slower copy outside the loop.
func (g group) copyLanes(irregular reg, width int) {
	defer scope()()
	const perTurn = 8
	literalLengths, matchLengths := newReg(), newReg()
	literals, match, bytes := newReg(), span{newReg(), g.out, newReg()}, newList(2)
	turnLiterals, positions := newVec(), newList(2)
	op("FLDPQ", at(table("positions", fixed, func(i int) int { return i }), 0), positions.pair())
	op("ORR", g.tooEarly, irregular)
	comment("A bit above the votes counts the turns.")
	op("ORR", 1<<warpSize, irregular)
	top := label(newLabel("turn"))
	op("FMOVD", at(g.literalLengths, 0), turnLiterals)
	op("MOVD.P", at(g.literalLengths, perTurn), literalLengths)
	op("MOVD.P", at(g.matchLengths, perTurn), matchLengths)
	passLiterals := func() {
		op("ADD", literals, g.literals)
		op("ADD", literals, g.out)
	}
	for lane := range perTurn {
		detour, resume := newLabel("detour"), newLabel("resume")
		op("UBFX", 8*lane, literalLengths, 8, literals)
		op("UBFX", 8*lane, matchLengths, 8, match.n)
		op(g.size.load(), at(g.offsets, int(g.size)*lane), match.from)
		op("TBNZ", lane, irregular, detour)
		op("SUB", match.from, g.out, match.from)
		g.copyFused(match.from, turnLiterals.as(fmt.Sprintf("B[%d]", lane)), positions[:width/vectorSize], bytes)
		passLiterals()
		op("ADD", match.n, g.out)
		label(resume)

		taken := free
		outOfLine = append(outOfLine, func() {
			free = taken
			label(detour)
			g.copyLongLiterals(literals, bytes)
			passLiterals()
			op("SUB", match.from, g.out, match.from)
			match.copyInPieces(func(reg) { move(match.from, match.to, bytes) })
			op("ADD", match.n, g.out) // match.n is now 0 or less, and undoes the last piece's overshoot
			op("B", resume)
		})
	}
	op("ADD", perTurn*int(g.size), g.offsets)
	op("LSR", perTurn, irregular)
	op("CMP", 1, irregular)
	op("BNE", top)
}

// copyFused writes a lane's literals and its match with one store. It loads the match's source from
// as many bytes earlier as there are literals, and lays the literals over those. positions numbers
// the bytes of the store, in one vector or two. The store goes through the spare vectors.
func (g group) copyFused(from reg, literalLength operand, positions, spare list) {
	defer scope()()
	count, isLiteral := newVec(), newVec()
	bytes, literals := spare[:len(positions)], newList(len(positions))
	load, store, registers := "FLDPQ", "FSTPQ", func(l list) any { return l.pair() }
	if len(positions) == 1 {
		load, store, registers = "FMOVQ", "FMOVQ", func(l list) any { return l[0] }
	}
	op(load, at(from, 0), registers(bytes))
	op(load, at(g.literals, 0), registers(literals))
	b16("VDUP", literalLength, count)
	for i, v := range bytes {
		b16("VCMHI", positions[i], count, isLiteral)
		b16("VBIT", isLiteral, literals[i], v)
	}
	op(store, registers(bytes), at(g.out, 0))
}

func (g group) copyLongLiterals(n reg, bytes list) {
	defer scope()()
	s := span{clone(g.literals), clone(g.out), clone(n)}
	top := label(newLabel("piece"))
	op("FLDPQ.P", at(s.from, fixed), bytes.pair())
	op("FSTPQ.P", bytes.pair(), at(s.to, fixed))
	op("SUBS", fixed, s.n)
	op("BGT", top)
}

// copyInPieces lets copyPiece copy a match, and moves the span past each piece. None is longer
// than a fixed copy, or than the distance to the source, which doubles as an overlap goes on.
func (s span) copyInPieces(copyPiece func(length reg)) {
	defer scope()()
	piece, further := newReg(), newReg()
	top := label(newLabel("piece"))
	op("ADD", fixed, s.from, further)
	op("CMP", further, s.to)
	op("CSEL", "LO", s.to, further, piece)
	op("SUB", s.from, piece)
	copyPiece(piece)
	op("CMP", further, s.to)
	op("CSEL", "LO", s.from, further, s.from)
	op("ADD", piece, s.to)
	op("SUBS", piece, s.n)
	op("BGT", top)
}

// copyExact copies a match and changes no other byte.
func (s span) copyExact() {
	s.copyInPieces(func(piece reg) {
		n, source, old, keep := newReg(), newList(2), newList(2), newList(2)
		masks := table("clearThenSet", 2*fixed, func(i int) int { return -(i / fixed) })
		op("CMP", piece, s.n)
		op("CSEL", "LT", s.n, piece, n)
		op("SUB", n, masks)
		op("FLDPQ", at(masks, fixed), keep.pair())
		op("FLDPQ", at(s.from, 0), source.pair())
		op("FLDPQ", at(s.to, 0), old.pair())
		for i, v := range source {
			b16("VBIT", keep[i], old[i], v)
		}
		op("FSTPQ", source.pair(), at(s.to, 0))
	})
}
