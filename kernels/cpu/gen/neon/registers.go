package main

import "fmt"

// A reg is a general register, and a vec a vector register.
type (
	reg int
	vec int
)

// A list is consecutive vector registers.
type list []vec

// Registers from R27 on are Go's, and R18 is Apple's.
const platformRegister, firstReserved = 18, 27

// free holds the next register of each kind.
var free struct{ general, vector int }

func newReg() reg {
	if free.general == platformRegister {
		free.general++
	}
	free.general++
	if free.general > firstReserved {
		panic("out of general registers")
	}
	return reg(free.general - 1)
}

func newVec() vec {
	free.vector++
	if free.vector > 32 {
		panic("out of vector registers")
	}
	return vec(free.vector - 1)
}

func newList(n int) list {
	l := make(list, n)
	for i := range l {
		l[i] = newVec()
	}
	return l
}

// scope returns a function that frees every register allocated after this call.
func scope() func() {
	before := free
	return func() { free = before }
}

func (r reg) String() string { return fmt.Sprintf("R%d", int(r)) }

// String names the whole register, as loads and stores do.
func (v vec) String() string { return fmt.Sprintf("F%d", int(v)) }

// An operand is the text of an operand in the assembler's syntax.
type operand string

func operandf(format string, args ...any) operand { return operand(fmt.Sprintf(format, args...)) }

// as names v in an arrangement such as B8, or an element such as H[7].
func (v vec) as(arrangement string) operand { return operandf("V%d.%s", int(v), arrangement) }

func (l list) pair() operand { return operandf("(%v, %v)", l[0], l[1]) }

func at(base reg, offset int) operand { return operandf("%d(%v)", offset, base) }

// indexed is the address base + index<<shift.
func indexed(base, index reg, shift int) operand {
	if shift == 0 {
		return operandf("(%v)(%v)", base, index)
	}
	return operandf("(%v)(%v<<%d)", base, index, shift)
}
