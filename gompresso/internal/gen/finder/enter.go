package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// enter generates the assembly version of enterInGo for one bucket size, and for strings of one word or of two.
func enter(ways int, long bool) {
	kind := "Short"
	if long {
		kind = "Long"
	}
	routine(fmt.Sprint("enter", kind, ways),
		"func(h *[4]uint64, buckets *uint32, src *byte, from, to int, rows *uint32, width int)")
	h, buckets, src := param("h"), param("buckets"), param("src")
	pos, to, row := param("from"), param("to"), param("rows")
	stride, first, shift := param("width"), load(at(h, 0)), load(at(h, 24))
	SHLQ(U8(2), stride)
	var second, secondWord reg.GPVirtual
	if long {
		second, secondWord = load(at(h, 8)), load(at(h, 16))
		ADDQ(src, secondWord)
	}

	Label("position")
	hash := load(indexed(src, pos, 1))
	IMULQ(first, hash)
	if long {
		more := load(indexed(secondWord, pos, 1))
		IMULQ(second, more)
		ADDQ(more, hash)
	}
	SHRXQ(shift, hash, hash)
	pushPosition(ways, buckets, hash, pos, at(row, 0))
	ADDQ(stride, row)
	INCQ(pos)
	CMPQ(pos, to)
	JLT(LabelRef("position"))
	RET()
}

// pushPosition copies a bucket to the row, and shifts the position into it.
func pushPosition(ways int, buckets, hash, pos reg.GPVirtual, row Mem) {
	switch old := GP64(); ways {
	case 1:
		MOVL(indexed(buckets, hash, 4), old.As32())
		MOVL(pos.As32(), indexed(buckets, hash, 4))
		MOVL(old.As32(), row)
	case 2:
		MOVQ(indexed(buckets, hash, 8), old)
		MOVQ(old, row)
		SHLQ(U8(32), old)
		ORQ(pos, old)
		MOVQ(old, indexed(buckets, hash, 8))
	default:
		bucket, latest := XMM(), XMM()
		ADDQ(hash, hash)
		VMOVDQU(indexed(buckets, hash, 8), bucket)
		VMOVDQU(bucket, row)
		VMOVD(pos.As32(), latest)
		VPSLLDQ(U8(4), bucket, bucket)
		VPOR(latest, bucket, bucket)
		VMOVDQU(bucket, indexed(buckets, hash, 8))
	}
}
