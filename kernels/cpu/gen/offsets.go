package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The classes of a Wide offset, as in package layout.
const firstLong, firstRepeat = 128, 248

func (x isa) joinOffsets() {
	x.routine("joinOffsets", "func(dst, high, near, far []byte) (usedNear int)")
	dst, highs, near, far := base("dst"), base("high"), base("near"), base("far")
	none := x.load(x.everyByte(0))
	forEach(length("high"), x.size, func(i reg.Register) {
		high := x.load(indexed(highs, i, 1))
		low := x.selectEqual(high, none).merge(near, far)
		// The unpack instructions work within 16 bytes, so permute the input to suit them.
		for _, v := range []reg.VecVirtual{low, high} {
			if x == avx512 {
				VPERMQ(v, x.load(wordsOf("deal", 32, func(i int) int { return []int{i/8 + i/4%2*4, 0, 0, 0}[i%4] })), v)
			} else {
				VPERMQ(U8(0b11_01_10_00), v, v)
			}
		}
		x.move(x.apply(VPUNPCKLBW, low, high), indexed(dst, i, 2))
		x.move(x.apply(VPUNPCKHBW, low, high), indexed(dst, i, 2).Offset(x.size))
	})
	finish(consumed("near", near))
}

func (x isa) joinWide() {
	x.routine("joinWide", "func(dst, classes, near, far, middle []byte) (usedNear, usedFar, usedMiddle int)")
	dst, classes, near, far, middles := base("dst"), base("classes"), base("near"), base("far"), base("middle")
	none, quarters := x.load(x.everyByte(0)), x.size/16
	deal := x.load(x.doublesOf("dealFours", func(i int) int { return i%4*quarters + i/4 }))
	forEach(length("classes"), x.size, func(i reg.Register) {
		class := x.load(indexed(classes, i, 1))
		low, middle := x.apply(VPADDB, none, none), x.apply(VPADDB, class, none)
		x.selectEqual(class, none).fill(low, near)
		x.selectRange(class, 1, firstRepeat-1).fill(low, far)
		x.selectRange(class, firstLong, firstRepeat-1).fill(middle, middles)
		// The unpack instructions work within 16 bytes, so permute the input to suit them.
		for _, v := range []reg.VecVirtual{low, middle, class} {
			VPERMD(v, deal, v)
		}
		borrow := x.and(x.apply(VPSRLW, middle, U8(7)), x.everyByte(1))
		top := x.apply(VPSUBB, x.apply(VPSUBUSB, class, x.everyByte(firstLong-1)), borrow)
		back := x.apply(VPSUBUSB, class, x.everyByte(firstRepeat-1))
		for half, unpack := range []func(...Op){VPUNPCKLBW, VPUNPCKHBW} {
			lower, upper := x.apply(unpack, low, middle), x.apply(unpack, top, back)
			x.move(x.apply(VPUNPCKLWD, lower, upper), indexed(dst, i, 4).Offset(2*half*x.size))
			x.move(x.apply(VPUNPCKHWD, lower, upper), indexed(dst, i, 4).Offset((2*half+1)*x.size))
		}
	})
	finish(consumed("near", near), consumed("far", far), consumed("middle", middles))
}

// repeatOffsets follows the chains of repeats within a vector by pointer jumping, until
// each ends at a new offset or in the vector before.
func (x isa) repeatOffsets() {
	x.routine("repeatOffsets", "func(offsets []byte)")
	const resolved = 64 // bytes at the start
	offsets, n, count := address(at(base("offsets"), resolved)), length("offsets"), x.size/4
	SUBQ(U8(resolved), n)
	places := x.load(x.doublesOf("placeOfDouble", identity))
	earlierPlaces := x.load(x.doublesOf("earlierPlace", func(i int) int { return i - count }))
	earlier := x.load(at(offsets, -x.size))
	forEach(n, x.size, func(i reg.Register) {
		own := x.load(indexed(offsets, i, 1))
		source := x.apply(VPSUBD, places, x.apply(VPSRLD, own, U8(24)))
		for hops := 1; hops < count; hops *= 2 {
			source = x.pick(source, source, earlierPlaces)
		}
		x.move(x.pick(source, own, earlier), earlier)
		x.move(earlier, indexed(offsets, i, 1))
	})
	finish()
}

// pick gathers 32-bit elements: own[place], or the element of the previous vector if place is negative.
func (x isa) pick(place, own, earlier reg.VecVirtual) reg.VecVirtual {
	v := x.vector()
	if x == avx512 {
		x.move(place, v)
		VPERMI2D(earlier, own, v)
	} else {
		VBLENDVPS(place, x.apply(VPERMD, place, earlier), x.apply(VPERMD, place, own), v)
	}
	return v
}

// An offsetSize is the size in bytes of an offset as a strategy's routine reads it.
type offsetSize int

const narrow, wide offsetSize = 2, 4

func (s offsetSize) load(from Mem) reg.GPVirtual {
	if s == narrow {
		return loadWord(from)
	}
	r := GP64()
	MOVL(from, r.As32())
	return r
}

// loadOffsets gives each lane its offset, or maxOffset if that is less.
func (g group) loadOffsets() lanes {
	if g.size == narrow {
		return g.x.loadWords(at(g.offsets, 0))
	}
	return g.x.saturate(func(i int) reg.VecVirtual { return g.x.load(at(g.offsets, i*g.x.size)) })
}

// pastHistory returns by how much each offset exceeds the bytes before the group.
func (g group) pastHistory() lanes {
	x, history := g.x, g.history()
	if g.size == narrow {
		most := clone(U32(maxOffset))
		CMPQ(history, most)
		CMOVQGT(most, history)
		return g.offset.above(x.broadcast(history))
	}
	v := x.vector()
	VMOVD(history.As32(), v.AsX())
	VPBROADCASTD(v.AsX(), v)
	return x.saturate(func(i int) reg.VecVirtual { return x.apply(VPSUBD, x.load(at(g.offsets, i*x.size)), v) })
}
