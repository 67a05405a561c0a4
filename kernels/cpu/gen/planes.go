package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const leafWidths = 7 // 0 to 6 bits

func (x isa) mergeBranch() {
	x.routine("mergeBranch", "func(dst, bits, zeros, ones []byte) (usedOnes int)")
	dst, bits, zeros, ones := base("dst"), base("bits"), base("zeros"), base("ones")
	forEach(length("dst"), x.size, func(i reg.Register) {
		x.move(x.selectBits(at(bits, 0)).merge(ones, zeros), indexed(dst, i, 1))
		ADDQ(U8(x.size/8), bits)
	})
	finish(consumed("ones", ones))
}

func (x isa) unpackLeaf() {
	x.routine("unpackLeaf", "func(dst, bits []byte, table *[64]byte, width int)")
	dst, bits := base("dst"), base("bits")
	table, width := Load(Param("table"), GP64()), Load(Param("width"), GP64())

	// byWidth loads the vector that a constant holds for this leaf's width.
	row := GP64()
	IMUL3Q(U8(x.size), width, row)
	byWidth := func(name string, value func(width, i int) int) reg.VecVirtual {
		all := bytesOf(name, leafWidths*x.size, func(i int) int { return value(i/x.size, i%x.size) })
		return x.load(indexed(address(all), row, 1))
	}
	field := byWidth("fieldMask", func(w, _ int) int { return 1<<w - 1 })

	if x == avx512 {
		spread := byWidth("spread", func(w, i int) int { return i/8*w + i%8 })
		shifts := byWidth("shifts", func(w, i int) int { return i % 8 * w })
		symbols := x.load(at(table, 0))
		forEach(length("dst"), x.size, func(i reg.Register) {
			fields := x.apply(VPMULTISHIFTQB, shifts, x.apply(VPERMB, spread, at(bits, 0)))
			x.move(x.apply(VPERMB, x.and(fields, field), symbols), indexed(dst, i, 1))
			LEAQ(indexed(bits, width, 8), bits)
		})
		finish()
		return
	}

	// Each field is shuffled into a word and multiplied up into its high byte. The
	// even and the odd fields of a half take a vector each.
	var pick, raise [2]reg.VecVirtual
	for odd, name := range []string{"Even", "Odd"} {
		position := func(w, i int) int { return (i%16&^1 + odd) * w }
		pick[odd] = byWidth("pick"+name, func(w, i int) int { return position(w, i)/8 + i%2 })
		raise[odd] = byWidth("raise"+name, func(w, i int) int { return 256 >> (position(w, i) % 8) >> (i % 2 * 8) })
	}
	var quarters [4]reg.VecVirtual
	for i := range quarters {
		quarters[i] = YMM()
		VBROADCASTI128(at(table, 16*i), quarters[i])
	}
	loop := func(lookUp func(fields reg.VecVirtual) reg.VecVirtual) {
		forEach(length("dst"), x.size, func(i reg.Register) {
			packed := halves(at(bits, 0), indexed(bits, width, 2))
			even := x.apply(VPSRLW, x.apply(VPMULLW, x.apply(VPSHUFB, packed, pick[0]), raise[0]), U8(8))
			odd := x.and(x.apply(VPMULLW, x.apply(VPSHUFB, packed, pick[1]), raise[1]), x.everyWord(0xff00))
			x.move(lookUp(x.and(x.or(even, odd), field)), indexed(dst, i, 1))
			LEAQ(indexed(bits, width, 4), bits)
		})
		finish()
	}
	CMPQ(width, U8(4))
	JGT(LabelRef("wide"))
	loop(func(fields reg.VecVirtual) reg.VecVirtual { return x.apply(VPSHUFB, quarters[0], fields) })
	Label("wide")
	loop(func(fields reg.VecVirtual) reg.VecVirtual {
		byBit := func(bit int, a, b reg.VecVirtual) reg.VecVirtual {
			VPBLENDVB(x.apply(VPSLLW, fields, U8(7-bit)), b, a, a)
			return a
		}
		quarter := func(i int) reg.VecVirtual { return x.apply(VPSHUFB, quarters[i], fields) }
		return byBit(5, byBit(4, quarter(0), quarter(1)), byBit(4, quarter(2), quarter(3)))
	})
}
