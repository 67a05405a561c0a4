package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const warpSize = 32

// lanes holds 16 bits for each lane of the warp: one AVX-512 register or two of AVX2.
type lanes struct {
	x     isa
	parts []Op
}

// makeLanes builds the parts in turn; first is the first lane of each.
func (x isa) makeLanes(part func(i, first int) Op) lanes {
	l := lanes{x: x}
	for i := range 2 * warpSize / x.size {
		l.parts = append(l.parts, part(i, i*x.size/2))
	}
	return l
}

// loadBytes gives each lane a byte from memory, and loadWords a word.
func (x isa) loadBytes(from Mem) lanes {
	return x.makeLanes(func(_, first int) Op {
		v := x.vector()
		VPMOVZXBW(from.Offset(first), v)
		return v
	})
}

func (x isa) loadWords(from Mem) lanes {
	return x.makeLanes(func(_, first int) Op { return x.load(from.Offset(2 * first)) })
}

// saturate packs consecutive vectors of signed 32-bit values into lanes, clamping each to 0..65535.
func (x isa) saturate(vector func(i int) reg.VecVirtual) lanes {
	return x.makeLanes(func(i, _ int) Op {
		v, quarters := x.apply(VPACKUSDW, vector(2*i), vector(2*i+1)), x.size/16
		inOrder := x.doublesOf("afterPack", func(d int) int { return d/2%quarters*4 + d/2/quarters*2 + d%2 })
		return x.apply(VPERMD, x.load(inOrder), v)
	})
}

// same gives all lanes the words of v.
func (x isa) same(v Op) lanes { return x.makeLanes(func(_, _ int) Op { return v }) }

func (x isa) constant(value int) lanes { return x.same(x.everyWord(value)) }

// broadcast is the paper's shuffle, from a register or from a lane in memory.
func (x isa) broadcast(from Op) lanes {
	v := x.vector()
	if r, ok := from.(reg.GPVirtual); ok {
		VMOVD(r.As32(), v.AsX())
		from = v.AsX()
	}
	VPBROADCASTW(from, v)
	return x.same(v)
}

func (l lanes) store(to Mem) {
	for i, part := range l.parts {
		l.x.move(part, to.Offset(i*l.x.size))
	}
}

func (l lanes) with(instruction func(...Op), other lanes) lanes {
	return l.x.makeLanes(func(i, _ int) Op { return l.x.apply(instruction, l.parts[i], other.parts[i]) })
}

func (l lanes) plus(other lanes) lanes  { return l.with(VPADDW, other) }
func (l lanes) minus(other lanes) lanes { return l.with(VPSUBW, other) }

// A condition is a lanes value that is nonzero in the lanes where it holds. above is a saturating
// subtraction, and the minimum and maximum serve as "and" and "or".
func (l lanes) above(other lanes) lanes { return l.with(VPSUBUSW, other) }
func (l lanes) and(other lanes) lanes   { return l.with(VPMINUW, other) }
func (l lanes) or(other lanes) lanes    { return l.with(VPMAXUW, other) }

// ballot returns a bit for each lane in which the condition holds.
func (l lanes) ballot() reg.GPVirtual {
	x := l.x
	if x == avx512 {
		k := K()
		VPTESTMW(l.parts[0], l.parts[0], k)
		return maskBits(k)
	}
	votes, bytes := GP64(), x.apply(VPACKSSWB, l.parts[0], l.parts[1])
	VPERMQ(U8(0b11_01_10_00), x.apply(VPCMPEQB, bytes, x.everyByte(0)), bytes)
	VPMOVMSKB(bytes, votes.As32())
	NOTL(votes.As32())
	return votes
}

// prefixSum gives each lane the sum over itself and the lanes before it.
func (l lanes) prefixSum() lanes {
	x := l.x
	if x == avx512 {
		// A multiplication sums within each four lanes. Their totals are then summed
		// across the register, and added to the fours that follow.
		sums := x.apply(VPMULLQ, l.parts[0], x.everyWord(1))
		none := x.load(x.everyByte(0))
		up := func(v Op, fours int) reg.VecVirtual {
			moved := ZMM()
			VALIGNQ(U8(8-fours), none, v, moved)
			return moved
		}
		totals := x.apply(VPSHUFB, sums, wordsOf("lastOfFour", 32, func(i int) int { return 0x0706 + i/4%2*0x0808 }))
		before := x.apply(VPADDW, up(totals, 1), up(totals, 2))
		VPADDW(up(before, 2), before, before)
		VPADDW(up(before, 4), before, before)
		return x.same(x.apply(VPADDW, sums, before))
	}
	var carry Op
	return x.makeLanes(func(i, _ int) Op {
		sums := x.apply(VPADDW, l.parts[i], x.apply(VPSLLQ, l.parts[i], U8(16)))
		VPADDW(x.apply(VPSLLQ, sums, U8(32)), sums, sums)
		fourthToUpper := wordsOf("fourthToUpper", 16, func(i int) int { return []int{0x8080, 0x0706}[i/4%2] })
		VPADDW(x.apply(VPSHUFB, sums, fourthToUpper), sums, sums)
		last, lower := x.everyWord(0x0f0e), YMM()
		VPERM2I128(U8(0x08), sums, sums, lower)
		VPADDW(x.apply(VPSHUFB, lower, last), sums, sums)
		if i > 0 {
			return x.apply(VPADDW, sums, carry)
		}
		carry = x.apply(VPSHUFB, x.apply(VPERMQ, sums, U8(0xff)), last)
		return sums
	})
}
