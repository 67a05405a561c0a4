package main

import "fmt"

// history returns a vector of how many bytes of the block precede the group, in elements as
// wide as an offset.
func (g group) history() vec {
	v := newVec()
	defer scope()()
	n := newReg()
	op("SUB", g.dst, g.out, n)
	if g.size == wide {
		s4("VDUP", n, v)
		return v
	}
	most := clone(maxOffset)
	op("CMP", most, n)
	op("CSEL", "GT", most, n, n)
	h8("VDUP", n, v)
	return v
}

// pastHistory returns by how much each offset of a part, which is 8 lanes, exceeds the history.
func (g group) pastHistory(part int, history vec) vec {
	t := newList(2)
	if g.size == narrow {
		h8("VUQSUB", history, g.offset[part], t[0])
		return t[0]
	}
	op("FLDPQ", at(g.offsets, part*2*vectorSize), t.pair())
	for _, v := range t {
		s4("VUQSUB", history, v, v)
	}
	g.toHalfwords(t, t[0])
	return t[0]
}

// widen returns the bytes of a part as halfwords.
func widen(bytes list, part int) vec {
	v := newVec()
	if part%2 == 0 {
		op("VUXTL", bytes[part/2].as("B8"), v.as("H8"))
	} else {
		op("VUXTL2", bytes[part/2].as("B16"), v.as("H8"))
	}
	return v
}

// stopIfPast ends the routine if pointer+n is past limit, and overwrites n. The comparison is signed, because
// the limit of a nil slice is negative.
func stopIfPast(pointer, n, limit reg) {
	op("ADD", pointer, n)
	op("CMP", limit, n)
	op("BGT", "done")
}

// check computes the paper's prefix sum, and with it checks the offsets, the DE flag and the sizes. If keep
// is not nil, check calls it for each part of 8 lanes, with positions counted from the group's start: where
// the matches are written, and where their sources end (0 for a source that ends before the group).
func (g group) check(keep func(part int, writePos, readEnd, nested vec)) {
	defer scope()()
	history, deFlag, total, invalid := g.history(), newVec(), everyByte(0), everyByte(0)
	early := everyByte(0)
	h8("VDUP", g.deFlag, deFlag)
	for part := range g.offset {
		comment(fmt.Sprintf("Check lanes %d to %d.", 8*part, 8*part+7))
		release := scope()
		end, length, readEnd := widen(g.literalLength, part), widen(g.length, part), newVec()
		h8("VADD", length, end, end)
		prefixSum(end, g.zero, 2)
		h8("VADD", total, end, end)
		h8("VDUP", end.as("H[7]"), total)
		h8("VUQSUB", g.offset[part], end, readEnd)
		writePos, nested := end, length
		h8("VSUB", length, end, writePos)
		h8("VUMIN", readEnd, length, nested)
		if keep != nil {
			keep(part, writePos, readEnd, nested)
		}
		outside := g.pastHistory(part, history)
		b16("VORR", outside, early, early)
		h8("VUQSUB", writePos, outside, outside)
		h8("VUMIN", deFlag, nested, nested)
		b16("VORR", outside, nested, nested)
		b16("VORR", nested, invalid, invalid)
		release()
	}
	comment("An offset beyond the history may take a fused copy to before the block.")
	op("CMP", 0, sumOfBytes(early))
	op("CSETMW", "NE", g.tooEarly)
	comment("Check the sizes.")
	jumpIfAny(invalid, "done")
	size := newReg()
	op("VMOV", total.as("H[0]"), size)
	stopIfPast(g.out, size, g.outLimit)
	op("ADD", sumOfBytes(g.literalLength[0]), sumOfBytes(g.literalLength[1]), size)
	stopIfPast(g.literals, size, g.literalLimit)
}

// checkIfNeeded skips the check where it cannot fail: the block has no DE flag, no offset can reach before
// the block, and even the longest group would fit in the output and the literals.
func (g group) checkIfNeeded() {
	defer scope()()
	t := newReg()
	comment("See whether the group could fail a check.")
	op("MOVD", 0, g.tooEarly)
	op("CBNZ", g.deFlag, "check")
	if g.size == wide {
		release := scope()
		farthest, more := newList(4), newList(4)
		s4("VLD1", at(g.offsets, 0), farthest)
		op("ADD", 4*vectorSize, g.offsets, t)
		s4("VLD1", at(t, 0), more)
		for _, v := range append(farthest[1:], more...) {
			s4("VUMAX", v, farthest[0], farthest[0])
		}
		s4("VUQSUB", g.history(), farthest[0], farthest[0])
		jumpIfAny(farthest[0], "check")
		release()
	} else {
		op("SUB", g.dst, g.out, t)
		op("CMP", maxOffset+1, t)
		op("BLT", "check")
	}
	op("ADD", warpSize*2*(maxLength+1), g.out, t)
	op("CMP", g.outLimit, t)
	op("BGT", "check")
	op("ADD", warpSize*(maxLength+1), g.literals, t)
	op("CMP", g.literalLimit, t)
	op("BLE", "checked")
	label("check")
	g.check(nil)
	label("checked")
}
