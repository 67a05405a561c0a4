package main

import "math/bits"

const leafWidths = 7 // 0 to 6 bits

// mergeBranch produces 16 bytes with one look-up in a pair of vectors: the next 16 ones, then the next 16
// zeros. The first 8 bits choose a row of one table and the next 8 a row of another, and the look-up's
// indexes are the absolute difference of the two rows. The upper half of the first row holds the count of 1s
// in the first 8 bits, so the difference moves the later indexes of ones up by that count, and those of zeros
// down.
func mergeBranch() {
	routine("mergeBranchNEON", 0, "func(dst, bits, zeros, ones []byte) (usedOnes int)")
	dst, stream, zeros, ones := base("dst"), base("bits"), base("zeros"), base("ones")
	// row makes a table from the bit of each place, and the number of ones before it.
	row := func(name string, value func(place, bit, before int) int) reg {
		return table(name, 256*vectorSize, func(i int) int {
			m, place := i/vectorSize, i%vectorSize
			if name == "mergeLater" {
				m <<= 8
			}
			return value(place, m>>place&1, bits.OnesCount(uint(m&(1<<place-1))))
		})
	}
	first := row("mergeFirst", func(place, bit, before int) int {
		if place >= 8 || bit == 1 {
			return before
		}
		return vectorSize + place - before
	})
	later := row("mergeLater", func(place, bit, before int) int {
		if place < 8 || bit == 1 {
			return -before
		}
		return vectorSize + place - before
	})

	repeat(length("dst"), 64, func() {
		word, counts, index := newReg(), newReg(), newReg()
		rows, sources := newList(2), newList(2)
		comment("Count the ones in each 16 bits.")
		op("FMOVD", at(stream, 0), rows[0])
		op("MOVD.P", at(stream, 8), word)
		b8("VCNT", rows[0], rows[0])
		op("FMOVD", rows[0], counts)
		op("ADD", operandf("%v>>8", counts), counts)
		for i := range 4 {
			for half, rowsOf := range []reg{first, later} {
				op("UBFX", 16*i+8*half, word, 8, index)
				op("ADD", operandf("%v<<4", index), rowsOf, index)
				op("FMOVQ", at(index, 0), rows[half])
			}
			op("FMOVQ", at(ones, 0), sources[0])
			op("FMOVQ", at(zeros, vectorSize*i), sources[1])
			b16("VSABD", rows[1], rows[0], rows[0])
			b16("VTBL", rows[0], sources, rows[0])
			op("FMOVQ", rows[0], at(dst, vectorSize*i))
			op("UBFX", 16*i, counts, 8, index)
			op("ADD", index, ones)
			op("SUB", index, zeros)
		}
		op("ADD", 64, zeros)
		op("ADD", 64, dst)
	})
	finish(consumed("ones", ones))
}

// unpackLeaf shuffles the two bytes that hold each field into a halfword, and shifts it down.
func unpackLeaf() {
	routine("unpackLeafNEON", 0, "func(dst, bits []byte, table *[64]byte, width int)")
	dst, stream, width, n := base("dst"), base("bits"), parameter("width"), length("dst")
	symbols := newList(4)
	b16("VLD1", at(parameter("table"), 0), symbols)
	byWidth := func(name string, value func(width, i int) int) vec {
		v := newVec()
		row := table(name, leafWidths*vectorSize, func(i int) int { return value(i/vectorSize, i%vectorSize) })
		op("ADD", operandf("%v<<4", width), row)
		op("FMOVQ", at(row, 0), v)
		return v
	}
	pick := list{
		byWidth("pickFirst", func(w, i int) int { return i/2*w/8 + i%2 }),
		byWidth("pickLater", func(w, i int) int { return w + i/2*w/8 + i%2 }),
	}
	down := byWidth("shiftDown", func(w, i int) int { return -(i / 2 * w % 8) })
	field := byWidth("fieldMask", func(w, _ int) int { return 1<<w - 1 })

	loop := func(symbols list) {
		repeat(n, vectorSize, func() {
			packed, halves := newVec(), newList(2)
			op("FMOVQ", at(stream, 0), packed)
			op("ADD", operandf("%v<<1", width), stream)
			for i, half := range halves {
				b16("VTBL", pick[i], list{packed}, half)
				h8("VUSHL", down, half, half)
			}
			b16("VUZP1", halves[1], halves[0], packed)
			b16("VAND", field, packed, packed)
			b16("VTBL", packed, symbols, packed)
			put(packed, dst)
		})
		finish()
	}
	op("CMP", 4, width)
	op("BGT", "wide")
	loop(symbols[:1])
	label("wide")
	loop(symbols)
}
