// Package cl is a binding to the part of the OpenCL 1.2 API that package opencl uses. It opens the system's OpenCL
// loader at run time, so building needs neither cgo nor an SDK. It knows nothing about Gompresso.
//
// Call [Load] first. cl.go declares the functions and constants, load.go finds the library and binds the functions,
// status.go turns status codes into errors, and query.go wraps the calls that return strings, numbers and lists.
package cl

import (
	"cmp"
	"unsafe"
)

// A Handle refers to any OpenCL object, such as a device, a queue or a buffer. 0 refers to none.
type Handle = uintptr

// These functions take the arguments of the C functions that load.go binds them to. They are nil until [Load] has
// succeeded. Tests replace them to mock a driver.
var (
	CreateContext      func(properties uintptr, n uint32, devices *Handle, notify, data uintptr, status *int32) Handle
	CreateCommandQueue func(context, device Handle, properties uint64, status *int32) Handle
	CreateBuffer       func(context Handle, flags uint64, size, host uintptr, status *int32) Handle

	CreateProgram           func(context Handle, n uint32, sources **byte, lengths *uintptr, status *int32) Handle
	CreateProgramWithBinary func(
		context Handle, n uint32, devices *Handle, sizes *uintptr, binaries **byte, statuses, status *int32,
	) Handle

	BuildProgram func(program Handle, n uint32, devices *Handle, options string, notify, data uintptr) int32
	CreateKernel func(program Handle, name string, status *int32) Handle
	SetKernelArg func(kernel Handle, index uint32, size uintptr, value unsafe.Pointer) int32

	Flush  func(queue Handle) int32
	Finish func(queue Handle) int32

	ReleaseBuffer  func(buffer Handle) int32
	ReleaseKernel  func(kernel Handle) int32
	ReleaseProgram func(program Handle) int32
	ReleaseQueue   func(queue Handle) int32
	ReleaseContext func(context Handle) int32
)

// These functions add a command to a queue. Events are not used, so n, wait and event are always 0.
var (
	EnqueueKernel func(
		queue, kernel Handle, dimensions uint32, offset, global, local *uintptr,
		n uint32, wait, event uintptr,
	) int32
	EnqueueWrite func(
		queue, buffer Handle, blocking uint32, offset, size uintptr, from *byte,
		n uint32, wait, event uintptr,
	) int32
	EnqueueRead func(
		queue, buffer Handle, blocking uint32, offset, size uintptr, to *byte,
		n uint32, wait, event uintptr,
	) int32
	EnqueueFill func(
		queue, buffer Handle, pattern *byte, patternSize, offset, size uintptr,
		n uint32, wait, event uintptr,
	) int32
	EnqueueMap func(
		queue, buffer Handle, blocking uint32, flags uint64, offset, size uintptr,
		n uint32, wait, event uintptr, status *int32,
	) *byte
	EnqueueUnmap  func(queue, buffer Handle, mapped *byte, n uint32, wait, event uintptr) int32
	enqueueMarker func(queue Handle, n uint32, wait, event uintptr) int32
)

// The flags of CreateBuffer and EnqueueMap, from CL/cl.h.
const (
	ReadWrite        = 1 << 0
	AllocHostPointer = 1 << 4
	MapReadWrite     = 1<<0 | 1<<1
)

// Drain waits for every command in a queue. In rusticl 22, clFinish waits only for commands that have not been
// flushed, so Drain first adds a marker, which completes after all the others.
func Drain(queue Handle) int32 { return cmp.Or(enqueueMarker(queue, 0, 0, 0), Finish(queue)) }
