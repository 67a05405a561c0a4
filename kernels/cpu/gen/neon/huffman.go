package main

import (
	"fmt"
	"math/bits"
)

// The layout of the types entry, in bits, and symbolBuffer of package cpu.
const (
	entryDown, entryAdjust, entryNext = 8, 16, 32

	runs         = 5
	bufferLength = 1056
)

// decodeSymbols emits the routine that decodes the given number of symbols of every
// run between two refills. It is scalar, and fast because the runs are independent.
func decodeSymbols(perRefill int) {
	routine(fmt.Sprintf("decodeSymbolsBy%d", perRefill), 0,
		"func(table *byte, width int, stream []byte, cursors, out *byte, from, to int)")
	lookup, down, stream, cursors := parameter("table"), parameter("width"), base("stream"), parameter("cursors")
	out, entry, n := parameter("out"), parameter("from"), parameter("to")
	op("NEG", down, down) // shifts count modulo 64
	op("ADD", operandf("%v<<1", entry), out)
	op("SUB", entry, n)
	var window, pos, state [runs]reg
	for r := range runs {
		window[r], pos[r], state[r] = newReg(), clone(at(cursors, 16*r)), clone(at(cursors, 16*r+8))
	}
	value, later := newReg(), newReg()
	// A store's displacement reaches only 8 KiB, so the later runs have a pointer of their own.
	const firstRuns, runBytes = 2, 4 * bufferLength
	slot := func(r, offset int) operand {
		return at([]reg{out, later}[min(r/firstRuns, 1)], r%firstRuns*runBytes+offset)
	}

	repeat(n, perRefill, func() {
		comment("Refill.")
		for r := range runs {
			op("LSR", 3, pos[r], value)
			op("MOVD", indexed(stream, value, 0), window[r])
			op("AND", 7, pos[r], value)
			op("REV", window[r], window[r])
			op("LSL", value, window[r])
		}
		for i := range perRefill {
			comment("Decode a symbol of each run.")
			for r := range runs {
				if r > 0 && r%firstRuns == 0 {
					op("ADD", r*runBytes, out, later)
				}
				op("LSR", down, window[r], entry)
				op("ADD", state[r], entry)
				op("MOVD", indexed(lookup, entry, 3), entry)
				op("LSR", entryDown, entry, value)
				op("LSR", value, window[r], value)
				op("LSL", entry, window[r])
				op("LSR", entryNext, entry, state[r])
				op("ADD", operandf("%v.UXTB", entry), pos[r])
				op("ADD", operandf("%v>>%d", entry, entryAdjust), value)
				op("MOVH", value, slot(r, 2*i))
				op("MOVH", state[r], slot(r, 2*(bufferLength+i+1)))
			}
		}
		op("ADD", 2*perRefill, out)
	})
	for r := range runs {
		op("STP", operandf("(%v, %v)", pos[r], state[r]), at(cursors, 16*r))
	}
	finish()
}

func splitSymbols() {
	routine("splitSymbolsNEON", 0,
		"func(values, states []uint16, literals, matchLengths, marks, offsets []byte, firstMark int) "+
			"(nLiterals, nLengths int)")
	values, states := base("values"), base("states")
	literals, matchLengths, marks, offsets := base("literals"), base("matchLengths"), base("marks"), base("offsets")
	// Row m lists the set bits of m: a shuffle that packs those bytes.
	shuffles := table("placesOfBits", 256*8, func(i int) int {
		m := uint8(i / 8)
		for range i % 8 {
			m &= m - 1
		}
		return bits.TrailingZeros8(m)
	})
	counts := table("setBits", 256, func(i int) int { return bits.OnesCount(uint(i)) })
	weights := list{
		constant("lowWeights", func(i int) int { return 1 << (i / 2) * (1 - i%2) }),
		constant("highWeights", func(i int) int { return 1 << (i / 2) * (i % 2) }),
	}
	mark, eight := newVec(), everyByte(8)
	b16("VDUP", parameter("firstMark"), mark)
	b16("VADD", places(), mark, mark)

	repeat(length("values"), 8, func() {
		comment("Take a bit for each symbol with a state before it, and for each with one after it.")
		flags, isOffset, isLength, isLiteral := list{next(states), newVec()}, newReg(), newReg(), newReg()
		op("FMOVQ", at(states, 2-vectorSize), flags[1])
		for i, f := range flags {
			h8("VCMTST", f, f, f)
			b16("VAND", weights[i], f, f)
		}
		b16("VORR", flags[1], flags[0], flags[0])
		h8("VADDV", flags[0], operandf("V%d", int(flags[0])))
		op("FMOVS", flags[0], isOffset)
		op("LSR", 8, isOffset, isLength)
		op("AND", 255, isOffset)
		op("ORR", isOffset, isLength, isLiteral)
		op("EOR", 255, isLiteral)

		comment("Pack each kind.")
		bytes, packed, shuffle := newList(2), newList(2), newVec()
		b8("VLD2.P", at(values, vectorSize), bytes)
		// pack turns the bits of which into their count.
		pack := func(which reg, from ...vec) {
			op("FMOVD", indexed(shuffles, which, 3), shuffle)
			op("MOVBU", indexed(counts, which, 0), which)
			for i, v := range from {
				op("VTBL", shuffle.as("B8"), operandf("[%s]", v.as("B16")), packed[i].as("B8"))
			}
		}
		store := func(v vec, count, to reg) {
			op("FMOVD", v, at(to, 0))
			op("ADD", count, to)
		}
		pack(isOffset, bytes...)
		b8("VST2", packed, at(offsets, 0))
		op("ADD", operandf("%v<<1", isOffset), offsets)
		pack(isLength, bytes[0], mark)
		store(packed[0], isLength, matchLengths)
		store(packed[1], isLength, marks)
		pack(isLiteral, bytes[0])
		store(packed[0], isLiteral, literals)
		b16("VADD", eight, mark, mark)
	})
	finish(consumed("literals", literals), consumed("marks", marks))
}

func countLiterals() {
	routine("countLiteralsNEON", 0, "func(dst, marks []byte)")
	dst, marks, two := base("dst"), base("marks"), everyByte(2)
	repeat(length("dst"), vectorSize, func() {
		gaps := newVec()
		op("FMOVQ", at(marks, 1), gaps)
		b16("VSUB", next(marks), gaps, gaps)
		b16("VSUB", two, gaps, gaps)
		put(gaps, dst)
	})
	finish()
}
