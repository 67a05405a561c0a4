// Package dynlib loads shared libraries at run time, with or without cgo, and calls their functions.
//
// dynlib.go has the library and the caller, open_*.go each system's loader, and stdout.go a way to
// unbuffer what C code prints.
package dynlib

import (
	"cmp"
	"fmt"
	"runtime"
	"unsafe"

	"github.com/ebitengine/purego"
)

// A Library stays loaded for the life of the process.
type Library struct {
	name   string
	handle uintptr
	err    error
}

// Open tries the names in order until one loads. If none does, it returns the first one's error.
func Open(names ...string) (*Library, error) {
	var first error
	for _, name := range names {
		handle, err := open(name)
		if err == nil {
			return &Library{name: name, handle: handle}, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// A Func is a C function of integer and pointer arguments.
type Func uintptr

// Func looks a function up. If it is missing, [Library.Err] says so.
func (l *Library) Func(name string) Func {
	address, err := lookup(l.handle, name)
	if err != nil && l.err == nil {
		l.err = fmt.Errorf("%s has no function %s", l.name, name)
	}
	return Func(address)
}

// Bind makes the Go function variable that target points to call the named C function.
// Such calls are typed, but allocate; a [Caller] does not.
func (l *Library) Bind(target any, name string) {
	if f := l.Func(name); f != 0 {
		purego.RegisterFunc(target, uintptr(f))
	}
}

// Err reports the first function that was missing.
func (l *Library) Err() error { return l.err }

const maxArguments = 9

// A Caller calls C without allocating. Add the arguments in order, and then call the function:
//
//	n := c.Bytes(src).Int(len(src)).Call(f)
//
// It is not safe for concurrent use.
type Caller struct {
	args [maxArguments]uintptr
	n    int
	// Storing a pointer here keeps its object alive and on the heap, where Go does not move it.
	pinned [maxArguments]unsafe.Pointer
}

// Int adds an integer or a C pointer to the arguments of the next call.
func (c *Caller) Int(v int) *Caller {
	c.args[c.n] = uintptr(v)
	c.n++
	return c
}

// Pointer adds a pointer to Go memory.
func (c *Caller) Pointer(p unsafe.Pointer) *Caller {
	c.pinned[c.n] = p
	return c.Int(int(uintptr(p)))
}

// Bytes adds the address of b, which is valid even if b is empty.
func (c *Caller) Bytes(b []byte) *Caller {
	if cap(b) == 0 {
		return c.Pointer(unsafe.Pointer(&c.n))
	}
	return c.Pointer(unsafe.Pointer(unsafe.SliceData(b)))
}

// Call calls f with the arguments added. A result of C's type int must be narrowed to int32.
func (c *Caller) Call(f Func) int {
	result, _, _ := purego.SyscallN(uintptr(f), c.args[:c.n]...)
	runtime.KeepAlive(c)
	c.n = 0
	clear(c.pinned[:])
	return int(result)
}
