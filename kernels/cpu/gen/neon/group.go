package main

const (
	warpSize = 32
	// A lane writes this much with one store, whatever its lengths. Under SC it may write the short width.
	fixed, short = 32, 16
	// slack is how far past a group's literals and output a copy may reach.
	slack = 64

	maxLength = 255
	maxOffset = 0xffff
)

// deFlagParameter is 1 if the block has the DE flag. Its name must match ../../routines_arm64.go.
const deFlagParameter = "promise"

// An offsetSize is the size in bytes of an offset as a strategy's routine reads it.
type offsetSize int

const narrow, wide offsetSize = 2, 4

// load returns the instruction that loads one offset.
func (s offsetSize) load() string {
	if s == narrow {
		return "MOVHU"
	}
	return "MOVWU"
}

// A group is the state of the loop over groups of 32 sequences.
type group struct {
	size                                  offsetSize
	dst, out, literals, deFlag            reg
	literalLengths, matchLengths, offsets reg
	outLimit, literalLimit                reg
	// tooEarly has a bit set for every lane if a fused copy might load from before the block.
	tooEarly   reg
	recentLong reg // see jumpIfOftenLong

	literalLength, length list // a byte per lane
	offset                list // a halfword per lane, capped at maxOffset
	nearOffset            list // a byte per lane, capped at 255

	zero, weights vec
	// These are halfwords and words that are all ones in their lower half.
	byteLimit, halfwordLimit vec
}

// forEachGroup emits a routine that reads each group and lets resolve check and copy it. A jump to "done"
// stops before a group that is invalid or too near the end of the output. The Go version then handles that
// group.
func forEachGroup(name string, size offsetSize, frame int, resolve func(group)) {
	if size == wide {
		name += "Wide"
	}
	routine(name+"NEON", frame, "func(dst []byte, pos int, literals, literalLengths, matchLengths, offsets []byte, "+
		deFlagParameter+" uint16) (sequences, newPos, usedLiterals int)")
	g := group{
		size: size, dst: base("dst"), out: parameter("pos"), literals: base("literals"), deFlag: newReg(),
		literalLengths: base("literalLengths"), matchLengths: base("matchLengths"), offsets: base("offsets"),
		outLimit: length("dst"), literalLimit: length("literals"), tooEarly: newReg(), recentLong: clone(0),
		literalLength: newList(2), length: newList(2), offset: newList(4), nearOffset: newList(2),
		zero: everyByte(0), weights: constant("bitOfByte", func(i int) int { return 1 << (i % 8) }),
		byteLimit:     constant("byteLimit", func(i int) int { return i%2 - 1 }),
		halfwordLimit: constant("halfwordLimit", func(i int) int { return i/2%2 - 1 }),
	}
	left := length("literalLengths")
	op("MOVHU", place(signature.Params().Lookup(deFlagParameter)), g.deFlag)
	op("ADD", g.dst, g.out)
	op("ADD", g.dst, g.outLimit)
	op("SUB", slack, g.outLimit)
	op("ADD", g.literals, g.literalLimit)

	label("group")
	op("SUBS", warpSize, left)
	op("BLT", "done")
	g.load()
	release := scope()
	resolve(g)
	release()
	op("B", "group")

	for _, emit := range outOfLine {
		emit()
	}
	outOfLine = nil
	label("done")
	finish(consumed("literalLengths", g.literalLengths), consumed("dst", g.out), consumed("literals", g.literals))
}

// outOfLine holds the rare paths of the routine being emitted, to follow its loop.
var outOfLine []func()

func (g group) load() {
	defer scope()()
	comment("Load the lanes, and stop at an offset of 0.")
	op("FLDPQ", at(g.literalLengths, 0), g.literalLength.pair())
	op("FLDPQ", at(g.matchLengths, 0), g.length.pair())
	t := newList(2)
	for part, offset := range g.offset {
		if g.size == narrow {
			op("FMOVQ", at(g.offsets, part*vectorSize), offset)
		} else {
			op("FLDPQ", at(g.offsets, part*2*vectorSize), t.pair())
			g.toHalfwords(t, offset)
		}
	}
	g.toBytes(g.offset, g.nearOffset)
	b16("VUMIN", g.nearOffset[0], g.nearOffset[1], t[0])
	b16("VCMEQ", g.zero, t[0], t[0])
	jumpIfAny(t[0], "done")
}

// toHalfwords narrows two vectors of words, which it overwrites, and toBytes four of halfwords.
// What does not fit becomes the greatest value.
func (g group) toHalfwords(words list, to vec) {
	for _, v := range words {
		s4("VUMIN", g.halfwordLimit, v, v)
	}
	h8("VUZP1", words[1], words[0], to)
}

func (g group) toBytes(halfwords, to list) {
	defer scope()()
	upper := newVec()
	for i, v := range to {
		h8("VUMIN", g.byteLimit, halfwords[2*i], v)
		h8("VUMIN", g.byteLimit, halfwords[2*i+1], upper)
		b16("VUZP1", upper, v, v)
	}
}

// sumOfBytes returns the sum of the bytes of v.
func sumOfBytes(v vec) reg {
	sum := newReg()
	defer scope()()
	t := newVec()
	b16("VUADDLV", v, operandf("V%d", int(t)))
	op("FMOVS", t, sum)
	return sum
}

// jumpIfAny jumps if the condition holds in any lane. A condition is nonzero in the lanes where it holds.
func jumpIfAny(condition vec, to string) {
	defer scope()()
	op("CBNZ", sumOfBytes(condition), to)
}

// ballot returns a bit for each byte of a condition, which it overwrites.
func (g group) ballot(condition list) reg {
	for _, v := range condition {
		b16("VCMTST", v, v, v)
		b16("VAND", g.weights, v, v)
	}
	votes, v := newReg(), condition[0]
	b16("VADDP", condition[1], v, v)
	b16("VADDP", v, v, v)
	b16("VADDP", v, v, v)
	op("FMOVS", v, votes)
	return votes
}
