package dynlib

import "unsafe"

// UnbufferStdout makes C's standard output write at once. Into a pipe it would hold text back
// until C's exit, which neither Go nor a crash calls. It does nothing if it finds no C library.
func UnbufferStdout() {
	const unbuffered = 2 // _IONBF
	for library, variable := range map[string]string{"libc.so.6": "stdout", "/usr/lib/libSystem.B.dylib": "__stdoutp"} {
		libc, err := Open(library)
		if err != nil {
			continue
		}
		address, memcpy, setvbuf := libc.Func(variable), libc.Func("memcpy"), libc.Func("setvbuf")
		if libc.Err() == nil {
			var c Caller
			var stdout int
			c.Pointer(unsafe.Pointer(&stdout)).Int(int(address)).Int(int(unsafe.Sizeof(stdout))).Call(memcpy)
			c.Int(stdout).Int(0).Int(unbuffered).Int(0).Call(setvbuf)
		}
	}
}
