package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A sequence is two 32-bit words. These selectors of VSHUFPS pick one or the other.
const (
	sequenceSize = 8
	lengthWords  = 0x88
	offsetWords  = 0xdd
)

// The constants of docs/format.md.
const (
	escape      = 15
	matchBias   = 3
	firstLong   = 128
	firstRepeat = 248
)

// readBytes reads one word of each of the next 32 sequences. It returns a vector for each of the
// first count bytes of that word.
func readBytes(sequences reg.GPVirtual, words uint8, count int) []vector {
	pairs := func(first int) vector {
		v := YMM()
		// After a load into the low half, avo would keep the high half live from the routine's start.
		VBROADCASTI128(at(sequences, first*sequenceSize), v)
		VINSERTI128(U8(1), at(sequences, (first+step/2)*sequenceSize), v, v)
		return v
	}
	transpose := constant("transpose", 0x0d0905010c080400, 0x0f0b07030e0a0602)
	var fours [4]vector
	for i := range fours {
		fours[i] = apply(VPSHUFB, transpose, apply(VSHUFPS, U8(words), pairs(4*i+2), pairs(4*i)))
	}
	ADDQ(U32(step*sequenceSize), sequences)
	front, back := apply(VPUNPCKLDQ, fours[1], fours[0]), apply(VPUNPCKLDQ, fours[3], fours[2])
	planes := []vector{apply(VPUNPCKLQDQ, back, front), apply(VPUNPCKHQDQ, back, front)}
	if count > 2 {
		front, back = apply(VPUNPCKHDQ, fours[1], fours[0]), apply(VPUNPCKHDQ, fours[3], fours[2])
		planes = append(planes, apply(VPUNPCKLQDQ, back, front))
	}
	return planes
}

func equal(a Op, b vector) vector { return apply(VPCMPEQB, a, b) }

// choose takes each byte from ifSet or from otherwise, by the condition.
func choose(condition vector, ifSet Op, otherwise vector) vector {
	result := YMM()
	VPBLENDVB(condition, ifSet, otherwise, result)
	return result
}

func tokenize() {
	routine("tokenize",
		"func(sequences *byte, steps int, tokens, longLiterals, longMatches, shuffles *byte) (nLiterals, nMatches int)")
	sequences, tokens, shuffles := param("sequences"), param("tokens"), param("shuffles")
	longLiterals, longMatches := param("longLiterals"), param("longMatches")
	eachStep(func() {
		lengths := readBytes(sequences, lengthWords, 2)
		literals, matches := spill(lengths[0]), spill(lengths[1])
		literalCode, matchCode := apply(VPMINUB, every(escape), lengths[0]), matchCodes(lengths[1])
		put(tokens, apply2(VPOR, literalCode, apply(VPSLLW, U8(4), matchCode)))
		keep(longLiterals, literals, topBits(equal(every(escape), literalCode)), shuffles)
		keep(longMatches, matches, topBits(equal(every(escape), matchCode)), shuffles)
	})
	returnCount(0, longLiterals, "longLiterals")
	returnCount(1, longMatches, "longMatches")
	RET()
}

// matchCodes returns the code of each length. One too short for a code wraps round, and so escapes.
func matchCodes(lengths vector) vector {
	above := apply(VPSUBB, every(matchBias+1), lengths)
	codes := apply(VPADDB, every(1), apply(VPMINUB, every(escape-1), above))
	return apply2(VPANDN, codes, equal(every(0), lengths))
}

func putOffsets() {
	routine("putOffsets", "func(sequences *byte, steps int, dst *byte)")
	sequences, dst := param("sequences"), param("dst")
	eachStep(func() {
		offset := readBytes(sequences, offsetWords, 2)
		even, odd := apply(VPUNPCKLBW, offset[1], offset[0]), apply(VPUNPCKHBW, offset[1], offset[0])
		put(dst, halves(0x20, even, odd))
		put(dst, halves(0x31, even, odd))
	})
	RET()
}

// halves picks two of the four halves of a and b, one by each hexadecimal digit of the selector.
func halves(selector uint8, a, b vector) vector {
	result := YMM()
	VPERM2I128(U8(selector), b, a, result)
	return result
}

func splitOffsets() {
	routine("splitOffsets", "func(sequences *byte, steps int, high, near, far, shuffles *byte) (nNear int)")
	sequences, shuffles := param("sequences"), param("shuffles")
	high, near, far := param("high"), param("near"), param("far")
	eachStep(func() {
		offset := readBytes(sequences, offsetWords, 2)
		put(high, offset[1])
		separate(near, far, spill(offset[0]), topBits(equal(every(0), offset[1])), shuffles)
	})
	returnCount(0, near, "near")
	RET()
}

func classifyOffsets() {
	routine("classifyOffsets",
		"func(sequences *byte, steps int, classes, near, far, middle, shuffles *byte) (nNear, nFar, nMiddle int)")
	sequences, classes, shuffles := param("sequences"), param("classes"), param("shuffles")
	near, far, middle := param("near"), param("far"), param("middle")
	previous := []vector{zero(), zero(), zero()}
	eachStep(func() {
		offset := readBytes(sequences, offsetWords, 3)
		low, second := spill(offset[0]), spill(offset[1])
		class := markRepeats(newClasses(offset), offset, previous)
		put(classes, class)

		isNear, isRepeat := equal(every(0), class), equal(apply(VPMAXUB, every(firstRepeat), class), class)
		hasFar := topBits(apply2(VPOR, isNear, isRepeat))
		NOTL(hasFar.As32())
		keep(far, low, hasFar, shuffles)
		keep(near, low, topBits(isNear), shuffles)
		keep(middle, second, topBits(apply2(VPANDN, class, isRepeat)), shuffles)
	})
	returnCount(0, near, "near")
	returnCount(1, far, "far")
	returnCount(2, middle, "middle")
	RET()
}

// newClasses returns the class that each offset has if it is not a repeat.
func newClasses(offset []vector) vector {
	// The middle byte is signed, so a negative one adds 1 to the byte above it.
	top := apply(VPSUBB, apply(VPCMPGTB, offset[1], zero()), offset[2])
	return choose(equal(every(0), top), offset[1], apply(VPADDB, every(firstLong-1), top))
}

// markRepeats compares each offset with the eight before it, the nearest last so that it wins.
// It keeps the offsets in previous for the next step.
func markRepeats(class vector, offset, previous []vector) vector {
	before := []vector{YMM(), YMM(), YMM()} // the bytes 16 places earlier
	for i := range before {
		VPERM2I128(U8(0x21), offset[i], previous[i], before[i])
		VMOVDQA(offset[i], previous[i])
	}
	for back := 256 - firstRepeat; back > 0; back-- {
		same := func(i int) vector { return equal(apply(VPALIGNR, U8(16-back), before[i], offset[i]), offset[i]) }
		class = choose(apply2(VPAND, apply2(VPAND, same(0), same(1)), same(2)), every(firstRepeat+back-1), class)
	}
	return class
}
