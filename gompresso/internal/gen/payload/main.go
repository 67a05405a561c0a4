// Payload writes the assembly of package payload. Each routine has a version in Go there, which
// says what it computes. sequences.go has the routines that turn sequences into planes, and
// nodes.go those that code a plane. Each takes one or more steps of 32 sequences or bytes.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const step = 32

type vector interface {
	reg.Register
	reg.Vec
}

func main() {
	ConstraintExpr("!noasm")
	tokenize()
	putOffsets()
	splitOffsets()
	classifyOffsets()
	lookUp()
	putTurns()
	split()
	putFields()
	Generate()
}

func routine(name, signature string) {
	TEXT(name+"AVX2", NOSPLIT, signature)
	Pragma("noescape")
}

// eachStep repeats the body as often as the parameter steps says.
func eachStep(body func()) {
	steps := param("steps")
	Label("step")
	body()
	DECQ(steps)
	JNZ(LabelRef("step"))
	VZEROUPPER()
}

func param(name string) reg.GPVirtual {
	r := GP64()
	Load(Param(name), r)
	return r
}

// returnCount returns how far a pointer has moved from the parameter at which it began.
func returnCount(result int, pointer reg.GPVirtual, name string) {
	SUBQ(param(name), pointer)
	Store(pointer, ReturnIndex(result))
}

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

// apply returns the result of an instruction in a new register.
func apply(instruction func(...Op), operands ...Op) vector {
	result := YMM()
	instruction(append(operands, result)...)
	return result
}

// apply2 is apply for the instructions that always have two sources.
func apply2(instruction func(a, b, result Op), a, b Op) vector {
	result := YMM()
	instruction(a, b, result)
	return result
}

func load(from Mem) vector {
	v := YMM()
	VMOVDQU(from, v)
	return v
}

func zero() vector {
	v := YMM()
	VPXOR(v, v, v)
	return v
}

// broadcast fills a vector with the low bytes of a parameter.
func broadcast(instruction func(...Op), name string) vector {
	low := XMM()
	VMOVQ(param(name), low)
	return apply(instruction, low)
}

// topBits returns the top bit of each byte.
func topBits(v vector) reg.GPVirtual {
	mask := GP64()
	VPMOVMSKB(v, mask.As32())
	return mask
}

var constants = map[string]Mem{}

// constant returns a vector in memory that has these two words in each half.
func constant(name string, low, high uint64) Mem {
	if _, defined := constants[name]; !defined {
		constants[name] = GLOBL(name, RODATA|NOPTR)
		for i, word := range []uint64{low, high, low, high} {
			DATA(8*i, U64(word))
		}
	}
	return constants[name]
}

// every returns a vector in memory whose bytes are all b.
func every(b int) Mem {
	word := uint64(b) * 0x0101010101010101
	return constant(fmt.Sprint("every", b), word, word)
}

// sortEight takes the low eight bits off a mask and sorts eight bytes by them. The low word of the
// result has those whose bit is 1, and the high word the others. It also counts the former.
func sortEight(from Mem, mask, shuffles reg.GPVirtual) (sorted vector, ones reg.GPVirtual) {
	sorted, ones = XMM(), GP64()
	MOVBLZX(mask.As8(), ones.As32())
	SHRL(U8(8), mask.As32())
	ADDL(ones.As32(), ones.As32())
	VMOVQ(from, sorted)
	VPSHUFB(Mem{Base: shuffles, Index: ones, Scale: 8}, sorted, sorted)
	POPCNTL(ones.As32(), ones.As32())
	return sorted, ones
}

// keep appends those of 32 bytes whose bit in the mask is 1. It uses up the mask.
func keep(to reg.GPVirtual, from Mem, mask, shuffles reg.GPVirtual) {
	for i := 0; i < step; i += 8 {
		sorted, ones := sortEight(from.Offset(i), mask, shuffles)
		VMOVQ(sorted, at(to, 0))
		ADDQ(ones, to)
	}
}

// separate appends each of 32 bytes to ones or to zeros, by its bit in the mask, which it uses up.
func separate(ones, zeros reg.GPVirtual, from Mem, mask, shuffles reg.GPVirtual) {
	for i := 0; i < step; i += 8 {
		sorted, count := sortEight(from.Offset(i), mask, shuffles)
		VMOVQ(sorted, at(ones, 0))
		VMOVHPS(sorted, at(zeros, i))
		ADDQ(count, ones)
		SUBQ(count, zeros)
	}
	ADDQ(U8(step), zeros)
}

// put appends a whole vector.
func put(to reg.GPVirtual, v vector) {
	VMOVDQU(v, at(to, 0))
	ADDQ(U8(step), to)
}

// spill stores a vector on the stack.
func spill(v vector) Mem {
	place := AllocLocal(step)
	VMOVDQU(v, place)
	return place
}
