// Package overlap keeps an output from overwriting the input that it is made from.
package overlap

import (
	"bytes"
	"unsafe"
)

func address(b []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(b))) }

// shared reports whether two slices have a byte of memory in common.
func shared(a, b []byte) bool {
	if len(a) == 0 || len(b) == 0 {
		return false
	}
	return address(a) < address(b)+uintptr(len(b)) && address(b) < address(a)+uintptr(len(a))
}

// Input returns src, or a copy of it if filling dst would change it.
func Input(src, dst []byte) []byte {
	if shared(src, dst) {
		return bytes.Clone(src)
	}
	return src
}

// Output returns dst with only the capacity that lies before src, so that appending to it
// never changes src.
func Output(dst, src []byte) []byte {
	room := dst[len(dst):cap(dst)]
	if !shared(room, src) {
		return dst
	}
	return dst[: len(dst) : len(dst)+int(max(address(src), address(room))-address(room))]
}
