package host

import (
	"encoding/binary"
	"fmt"

	"golang.org/x/sys/unix"
)

// The names are those of Apple's "Determining system capabilities". Level 0 is the fastest.

// number reads an integer of either width, or returns 0.
func number(name string) int64 {
	var word [8]byte
	raw, _ := unix.SysctlRaw(name)
	copy(word[:], raw)
	return int64(binary.LittleEndian.Uint64(word[:]))
}

// cache asks for level 0 first, because on Apple's cores hw.l2cachesize is that of the slowest.
func cache() int64 {
	names := []string{"hw.perflevel0.l3cachesize", "hw.l3cachesize", "hw.perflevel0.l2cachesize", "hw.l2cachesize"}
	for _, name := range names {
		if size := number(name); size > 0 {
			return size
		}
	}
	return 0
}

func coreKinds() (kinds []string) {
	for level := range number("hw.nperflevels") {
		prefix := fmt.Sprint("hw.perflevel", level)
		name, _ := unix.Sysctl(prefix + ".name") // the count alone still tells
		kinds = append(kinds, fmt.Sprint(number(prefix+".logicalcpu"), " ", name))
	}
	return kinds
}
