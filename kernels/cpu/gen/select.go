package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A selection picks some bytes of a vector, to be filled in order from a stream.
type selection struct {
	x     isa
	mask  reg.Register  // an opmask, or a vector that is -1 where picked
	count reg.GPVirtual // of bytes picked

	// AVX2 has no byte expansion. It uses a shuffle within each 16-byte half, which needs these too.
	running  reg.VecVirtual // minus the number picked so far in each half
	lowCount reg.GPVirtual
}

// selectEqual picks the bytes in which a and b agree.
func (x isa) selectEqual(a, b Op) selection {
	bits := GP64()
	if x == avx512 {
		k := K()
		VPCMPEQB(b, a, k)
		KMOVQ(k, bits)
		return x.selection(k, bits)
	}
	mask := x.apply(VPCMPEQB, a, b)
	VPMOVMSKB(mask, bits.As32())
	return x.selection(mask, bits)
}

// selectRange picks the bytes from first to last.
func (x isa) selectRange(v Op, first, last int) selection {
	above := x.apply(VPSUBB, v, x.everyByte(first))
	return x.selectEqual(above, x.apply(VPMINUB, above, x.everyByte(last-first)))
}

// selectBits picks the bytes whose bits are set in memory.
func (x isa) selectBits(from Mem) selection {
	if x == avx512 {
		k := K()
		KMOVQ(from, k)
		return x.selection(k, clone(from))
	}
	bits, spread := GP64(), YMM()
	MOVL(from, bits.As32())
	VPBROADCASTD(from, spread)
	VPSHUFB(bytesOf("byteOfBit", 32, func(i int) int { return i / 8 }), spread, spread)
	own := bytesOf("ownBit", 32, func(i int) int { return 1 << (i % 8) })
	return x.selection(x.apply(VPCMPEQB, x.and(spread, own), own), bits)
}

func (x isa) selection(mask reg.Register, bits reg.GPVirtual) selection {
	s := selection{x: x, mask: mask, count: bits}
	if x == avx2 {
		s.lowCount = GP64()
		MOVWLZX(bits.As16(), s.lowCount.As32())
		POPCNTL(s.lowCount.As32(), s.lowCount.As32())
		s.running = x.apply(VPADDB, mask, x.apply(three(VPSLLDQ), mask, U8(1)))
		for distance := 2; distance < 16; distance *= 2 {
			VPADDB(x.apply(three(VPSLLDQ), s.running, U8(distance)), s.running, s.running)
		}
	}
	POPCNTQ(bits, bits)
	return s
}

// fill replaces the picked bytes of v with the next of a stream, and advances it.
// It reads at most a vector.
func (s selection) fill(v reg.VecVirtual, stream reg.Register) {
	x := s.x
	if x == avx512 {
		VPEXPANDB(x.load(at(stream, 0)), s.mask, v)
	} else {
		next := halves(at(stream, 0), indexed(stream, s.lowCount, 1))
		VPSHUFB(x.apply(three(VPXOR), s.running, x.everyByte(255)), next, next)
		VPBLENDVB(s.mask, next, v, v)
	}
	ADDQ(s.count, stream)
}

// merge returns a vector with the picked bytes from one stream and the rest from
// another, and advances both.
func (s selection) merge(picked, rest reg.Register) reg.VecVirtual {
	x := s.x
	var v reg.VecVirtual
	if x == avx512 {
		others := K()
		KNOTQ(s.mask, others)
		v = x.load(at(rest, 0))
		VPEXPANDB_Z(v, others, v)
	} else {
		upper := clone(rest)
		SUBQ(s.lowCount, upper)
		v = halves(at(rest, 0), at(upper, 16))
		VPSHUFB(x.apply(VPADDB, s.running, bytesOf("placeInHalf", 32, func(i int) int { return i % 16 })), v, v)
	}
	ADDQ(U8(x.size), rest)
	SUBQ(s.count, rest)
	s.fill(v, picked)
	return v
}

// halves loads the two halves of a 32-byte vector from two places.
func halves(low, high Mem) reg.VecVirtual {
	v := YMM()
	VMOVDQU(low, v.AsX())
	VINSERTI128(U8(1), high, v, v)
	return v
}
