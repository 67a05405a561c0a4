//go:build !noasm

package finder

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// useAssembly is a variable so that tests can compare both ways. Every processor with these two
// also has LZCNT.
var useAssembly = cpu.X86.HasAVX2 && cpu.X86.HasBMI2

// enterRoutines holds the routine for each number of ways: for strings of one word, and of two.
var enterRoutines = [5][2]func(h *[4]uint64, buckets *uint32, src *byte, from, to int, rows *uint32, width int){
	1: {enterShort1, enterLong1}, 2: {enterShort2, enterLong2}, 4: {enterShort4, enterLong4},
}

func enter(t *table, src []byte, from, to int, rows []uint32, width int) {
	if !useAssembly {
		enterInGo(t, src, from, to, rows, width)
		return
	}
	routine := enterRoutines[t.ways][min(t.second, 1)]
	routine((*[4]uint64)(unsafe.Pointer(&t.hasher)), &t.buckets[0], &src[0], from, to, &rows[0], width)
}

// The assembly compares whole vectors, so the end of a block is left to Go.

func next(src []byte, pos, end int, rows []uint32, width int, r *Rules) (int, Match) {
	if !useAssembly || end+compareSize > len(src) {
		return nextInGo(src, pos, end, rows, width, r)
	}
	at, m := nextAVX2(&src[0], pos, end, &rows[0], width, (*byte)(unsafe.Pointer(r)))
	return at, Match(m)
}

func compare(found []Candidate, src []byte, pos int, row []uint32, window int) int {
	if !useAssembly || pos+compareSize > len(src) {
		return compareInGo(found, src, pos, row, window)
	}
	return compareAVX2((*uint64)(unsafe.Pointer(&found[0])), &src[0], pos, &row[0], len(row), window)
}
