package main

// The classes of a Wide offset, as in package layout.
const firstLong, firstRepeat = 128, 248

func joinOffsets() {
	routine("joinOffsetsNEON", 0, "func(dst, high, near, far []byte) (usedNear int)")
	dst, highs, near, far := base("dst"), base("high"), base("near"), base("far")
	f, place := newFiller(), places()
	repeat(length("high"), vectorSize, func() {
		low, high := newVec(), next(highs)
		isNear, index := newVec(), newVec()
		b16("VCMEQ", f.zero, high, isNear)
		running := f.running(isNear)
		b16("VADD", running, place, index)
		b16("VTBL", index, list{next(far)}, low)
		op("ADD", f.fillBy(low, isNear, running, near), far)
		b16("VST2.P", list{low, high}, at(dst, 2*vectorSize))
	})
	finish(consumed("near", near))
}

func joinWide() {
	routine("joinWideNEON", 0, "func(dst, classes, near, far, middle []byte) (usedNear, usedFar, usedMiddle int)")
	dst, classes, near, far, middles := base("dst"), base("classes"), base("near"), base("far"), base("middle")
	f, lastShort, lastNew := newFiller(), everyByte(firstLong-1), everyByte(firstRepeat-1)
	repeat(length("classes"), vectorSize, func() {
		low, middle, top, back := newVec(), next(classes), newVec(), newVec()
		isNear, isNew, chosen := newVec(), newVec(), newVec()
		comment("Sort the classes. One that is short is its own middle byte.")
		b16("VUQSUB", lastShort, middle, top)
		b16("VUQSUB", lastNew, middle, back)
		b16("VCMEQ", f.zero, middle, isNear)
		b16("VCMEQ", f.zero, back, isNew)

		comment("Fill in the bytes from the three streams.")
		b16("VMOVI", 0, low)
		f.fill(low, isNear, near)
		b16("VEOR", isNear, isNew, chosen)
		f.fill(low, chosen, far)
		b16("VCMTST", isNew, top, chosen)
		f.fill(middle, chosen, middles)

		comment("A negative middle byte borrows from the top one.")
		b16("VUSHR", 7, middle, chosen)
		b16("VSUB", chosen, top, top)
		b16("VST4.P", list{low, middle, top, back}, at(dst, 4*vectorSize))
	})
	finish(consumed("near", near), consumed("far", far), consumed("middle", middles))
}

// repeatOffsets follows the chains of repeats within 16 offsets by pointer jumping, until
// each ends at a new offset or in the 16 before. A vector holds one byte of each.
func repeatOffsets() {
	routine("repeatOffsetsNEON", 0, "func(offsets []byte)")
	const step = 4 * vectorSize
	offsets, n, earlier := base("offsets"), length("offsets"), newList(4)
	place, count := places(), everyByte(vectorSize)
	b16("VLD4.P", at(offsets, step), earlier)
	op("SUB", step, n)
	repeat(n, step, func() {
		own, before := newList(4), newVec()
		source := own[3]
		b16("VLD4", at(offsets, 0), own)
		b16("VSUB", source, place, source)
		for hops := 1; hops < vectorSize; hops *= 2 {
			b16("VTBX", source, list{source}, source)
		}
		b16("VADD", count, source, before)
		for i, bytes := range own[:3] {
			b16("VTBL", before, list{earlier[i]}, earlier[i])
			b16("VTBX", source, list{bytes}, earlier[i])
		}
		b16("VST4.P", earlier, at(offsets, step))
	})
	finish()
}
