package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

// vectorSize is in bytes.
const vectorSize = 16

var (
	text, data bytes.Buffer
	signature  *gotypes.Signature
	labels     int
)

// op emits an instruction. An int is an immediate.
func op(name string, operands ...any) {
	words := make([]string, len(operands))
	for i, o := range operands {
		words[i] = fmt.Sprint(o)
		if strings.Trim(words[i], "-0123456789") == "" {
			words[i] = "$" + words[i]
		}
	}
	fmt.Fprintln(&text, strings.TrimRight("\t"+name+" "+strings.Join(words, ", "), " "))
}

// These emit a vector instruction on 8 or 16 bytes, 8 halfwords or 4 words.
var b8, b16, h8, s4 = arranged("B8", 0), arranged("B16", 0), arranged("H8", 1), arranged("S4", 2)

// unnamed holds the encodings of the base instructions that Go's assembler lacks.
var unnamed = map[string]int{
	"VUQADD": 0x6e200c00, "VUQSUB": 0x6e202c00, "VUSHL": 0x6e204400, "VSABD": 0x4e207400, "VCMHI": 0x6e203400,
}

func arranged(arrangement string, size int) func(name string, operands ...any) {
	return func(name string, operands ...any) {
		if code, ok := unnamed[name]; ok {
			field := func(i int) int { v, _ := operands[i].(vec); return int(v) }
			name = fmt.Sprintf("WORD $%#x // %s", code|size<<22|field(0)<<16|field(1)<<5|field(2), name)
		}
		for i, o := range operands {
			switch o := o.(type) {
			case vec:
				operands[i] = o.as(arrangement)
			case list:
				var names []string
				for _, v := range o {
					names = append(names, string(v.as(arrangement)))
				}
				operands[i] = "[" + strings.Join(names, ", ") + "]"
			}
		}
		op(name, operands...)
	}
}

func comment(s string) { fmt.Fprintf(&text, "\n\t// %s\n", s) }

// newLabel returns a name that no other label has.
func newLabel(purpose string) string {
	labels++
	return fmt.Sprintf("%s%d", purpose, labels)
}

func label(name string) string {
	fmt.Fprintf(&text, "\n%s:\n", name)
	return name
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// routine begins a function with frame bytes of stack. Its arguments lie as they do on amd64.
func routine(name string, frame int, declaration string) {
	signature, free.general, free.vector = must(gotypes.ParseSignature(declaration)), 0, 0
	fmt.Fprintf(&text, "\n// func %s%s\n", name, declaration[len("func"):])
	fmt.Fprintf(&text, "TEXT ·%s(SB), NOSPLIT, $%d-%d\n", name, frame, signature.Bytes())
}

func place(c gotypes.Component) operand { return operand(must(c.Resolve()).Addr.Asm()) }

func fetch(c gotypes.Component) reg { return clone(place(c)) }

// parameter loads a parameter, base the address of a slice, and length its length.
func parameter(name string) reg { return fetch(signature.Params().Lookup(name)) }
func base(name string) reg      { return fetch(signature.Params().Lookup(name).Base()) }
func length(name string) reg    { return fetch(signature.Params().Lookup(name).Len()) }

func clone(from any) reg {
	r := newReg()
	op("MOVD", from, r)
	return r
}

// consumed turns a pointer into the named slice into an index.
func consumed(name string, pointer reg) reg {
	defer scope()()
	op("SUB", base(name), pointer)
	return pointer
}

// finish stores the results of a function and ends it.
func finish(results ...reg) {
	for i, r := range results {
		op("MOVD", r, place(signature.Results().At(i)))
	}
	op("RET")
}

// repeat emits "for ; n > 0; n -= step { body() }".
func repeat(n reg, step int, body func()) {
	defer scope()()
	top, test := newLabel("loop"), newLabel("test")
	op("CMP", 0, n)
	op("B", test)
	label(top)
	body()
	op("SUBS", step, n)
	label(test)
	op("BGT", top)
}

var emitted = map[string]bool{}

// table returns the address of a constant of n bytes, a multiple of 8.
func table(name string, n int, value func(i int) int) reg {
	if !emitted[name] {
		emitted[name] = true
		fmt.Fprintf(&data, "\nGLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, n)
		for i := 0; i < n; i += 8 {
			var word [8]byte
			for j := range word {
				word[j] = byte(value(i + j))
			}
			fmt.Fprintf(&data, "DATA %s<>+%d(SB)/8, $%#016x\n", name, i, binary.LittleEndian.Uint64(word[:]))
		}
	}
	return clone(operandf("$%s<>(SB)", name))
}

// constant returns a vector of the given bytes.
func constant(name string, value func(i int) int) vec {
	v := newVec()
	defer scope()()
	op("FMOVQ", at(table(name, vectorSize, value), 0), v)
	return v
}

func everyByte(value int) vec {
	v := newVec()
	b16("VMOVI", value, v)
	return v
}

func places() vec { return constant("places", func(i int) int { return i }) }

// next loads a vector and moves the pointer past it, and put stores one.
func next(pointer reg) vec {
	v := newVec()
	op("FMOVQ.P", at(pointer, vectorSize), v)
	return v
}

func put(v vec, pointer reg) { op("FMOVQ.P", v, at(pointer, vectorSize)) }
