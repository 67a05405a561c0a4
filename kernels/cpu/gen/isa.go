package main

import (
	"encoding/binary"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An isa is an instruction set, AVX2 or AVX-512. Its methods emit the steps that differ between them.
type isa struct {
	name string
	size int // of a vector, in bytes
}

var (
	avx512 = isa{"AVX512", 64}
	avx2   = isa{"AVX2", 32}
)

// routine begins a function.
func (x isa) routine(name, signature string) {
	TEXT(name+x.name, 0, signature)
}

// finish stores the results of a function and ends it.
func finish(results ...reg.Register) {
	for i, r := range results {
		Store(r, ReturnIndex(i))
	}
	VZEROUPPER()
	RET()
}

func (x isa) vector() reg.VecVirtual {
	if x == avx512 {
		return ZMM()
	}
	return YMM()
}

func (x isa) move(from, to Op) {
	if x == avx512 {
		VMOVDQU64(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func (x isa) load(from Mem) reg.VecVirtual {
	v := x.vector()
	x.move(from, v)
	return v
}

// apply returns a new vector that holds "a instruction b". Only b may be in memory.
func (x isa) apply(instruction func(...Op), a, b Op) reg.VecVirtual {
	v := x.vector()
	instruction(b, a, v)
	return v
}

func (x isa) and(a, b Op) reg.VecVirtual {
	if x == avx512 {
		return x.apply(VPANDQ, a, b)
	}
	return x.apply(three(VPAND), a, b)
}

func (x isa) or(a, b Op) reg.VecVirtual {
	if x == avx512 {
		return x.apply(VPORQ, a, b)
	}
	return x.apply(three(VPOR), a, b)
}

// three wraps an instruction with exactly three operands, so that apply can take it.
func three(instruction func(a, b, c Op)) func(...Op) {
	return func(ops ...Op) { instruction(ops[0], ops[1], ops[2]) }
}

// constants holds the data that has been emitted, by content.
var constants = map[string]Mem{}

// bytesOf returns a constant of n bytes, a multiple of 8.
func bytesOf(name string, n int, value func(i int) int) Mem {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(value(i))
	}
	if m, ok := constants[string(data)]; ok {
		return m
	}
	m := GLOBL(fmt.Sprintf("%s%d", name, n), RODATA|NOPTR)
	for i := 0; i < n; i += 8 {
		DATA(i, U64(binary.LittleEndian.Uint64(data[i:])))
	}
	constants[string(data)] = m
	return m
}

// wordsOf returns a constant of n 16-bit words.
func wordsOf(name string, n int, value func(i int) int) Mem {
	return bytesOf(name, 2*n, func(i int) int { return value(i/2) >> (i % 2 * 8) })
}

// doublesOf returns a vector of 32-bit values.
func (x isa) doublesOf(name string, value func(i int) int) Mem {
	return bytesOf(name, x.size, func(i int) int { return value(i/4) >> (i % 4 * 8) })
}

func (x isa) everyByte(value int) Mem {
	return bytesOf(fmt.Sprintf("every%dx", value), x.size, func(int) int { return value })
}

func (x isa) everyWord(value int) Mem {
	return wordsOf(fmt.Sprintf("everyWord%dx", value), x.size/2, func(int) int { return value })
}

func identity(i int) int { return i }

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

func indexed(base, index reg.Register, scale uint8) Mem {
	return Mem{Base: base, Index: index, Scale: scale}
}

func address(m Mem) reg.GPVirtual {
	r := GP64()
	LEAQ(m, r)
	return r
}

func clone(from Op) reg.GPVirtual {
	r := GP64()
	MOVQ(from, r)
	return r
}

func zero() reg.GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

// base loads the address of a slice parameter, and length its length.
func base(name string) reg.Register   { return Load(Param(name).Base(), GP64()) }
func length(name string) reg.Register { return Load(Param(name).Len(), GP64()) }

// consumed turns a pointer into the named slice into an index.
func consumed(name string, pointer reg.Register) reg.Register {
	SUBQ(base(name), pointer)
	return pointer
}

var labels int

// newLabel returns a name that no other label has.
func newLabel(purpose string) string {
	labels++
	return fmt.Sprintf("%s%d", purpose, labels)
}

// forEach emits "for i := 0; i < n; i += step { body(i) }".
func forEach(n reg.Register, step int, body func(i reg.Register)) {
	i, top, test := zero(), newLabel("loop"), newLabel("test")
	JMP(LabelRef(test))
	Label(top)
	body(i)
	ADDQ(U8(step), i)
	Label(test)
	CMPQ(i, n)
	JLT(LabelRef(top))
}
