package cl

import (
	"strings"
	"unsafe"
)

// The properties that DeviceString and DeviceNumber can read, from CL/cl.h.
const (
	DeviceType          = 0x1000
	DeviceComputeUnits  = 0x1002
	DeviceMaxAllocation = 0x1010
	DeviceMemory        = 0x101F
	DeviceLittleEndian  = 0x1026
	DeviceName          = 0x102B
	DriverVersion       = 0x102D
	DeviceVersion       = 0x102F
	DeviceExtensions    = 0x1030
	DeviceUnifiedMemory = 0x1035
)

// The bits of the property DeviceType.
const (
	TypeCPU = 1 << 1
	TypeGPU = 1 << 2
	typeAll = 0xFFFFFFFF
)

// The properties of platforms and programs.
const (
	platformName       = 0x0902
	programBinarySizes = 0x1165
	programBinaries    = 0x1166
	programBuildLog    = 0x1183
)

var (
	getPlatformIDs func(n uint32, ids *Handle, found *uint32) int32
	getDeviceIDs   func(platform Handle, kind uint64, n uint32, ids *Handle, found *uint32) int32

	getPlatformInfo     func(platform Handle, what uint32, size uintptr, to unsafe.Pointer, got *uintptr) int32
	getDeviceInfo       func(device Handle, what uint32, size uintptr, to unsafe.Pointer, got *uintptr) int32
	getProgramInfo      func(program Handle, what uint32, size uintptr, to unsafe.Pointer, got *uintptr) int32
	getProgramBuildInfo func(program, device Handle, what uint32, size uintptr, to unsafe.Pointer, got *uintptr) int32
)

// Platforms returns the installed platforms, which are usually one per driver.
func Platforms() []Handle { return queryList(getPlatformIDs) }

// PlatformName returns the name of a platform.
func PlatformName(platform Handle) string {
	return queryString(func(size uintptr, to unsafe.Pointer, got *uintptr) int32 {
		return getPlatformInfo(platform, platformName, size, to, got)
	})
}

// Devices returns a platform's devices of every type.
func Devices(platform Handle) []Handle {
	return queryList(func(n uint32, ids *Handle, found *uint32) int32 {
		return getDeviceIDs(platform, typeAll, n, ids, found)
	})
}

// DeviceString returns a property that is a string, or "" if the query fails.
func DeviceString(device Handle, property uint32) string {
	return queryString(func(size uintptr, to unsafe.Pointer, got *uintptr) int32 {
		return getDeviceInfo(device, property, size, to, got)
	})
}

// DeviceNumber returns a property that is a number of up to 64 bits, or 0 if the query fails.
func DeviceNumber(device Handle, property uint32) (n int64) {
	getDeviceInfo(device, property, unsafe.Sizeof(n), unsafe.Pointer(&n), nil)
	return n
}

// BuildLog returns what the compiler printed while it built a program for a device.
func BuildLog(program, device Handle) string {
	return queryString(func(size uintptr, to unsafe.Pointer, got *uintptr) int32 {
		return getProgramBuildInfo(program, device, programBuildLog, size, to, got)
	})
}

// ProgramBinary returns the binary of a program that was built for one device, or nil if the driver gives none.
func ProgramBinary(program Handle) []byte {
	var size uintptr
	if getProgramInfo(program, programBinarySizes, unsafe.Sizeof(size), unsafe.Pointer(&size), nil) != 0 || size == 0 {
		return nil
	}
	binary := make([]byte, size)
	start := &binary[0]
	if getProgramInfo(program, programBinaries, unsafe.Sizeof(start), unsafe.Pointer(&start), nil) != 0 {
		return nil
	}
	return binary
}

// queryString runs a query twice, first for the size of a string and then for its bytes. It returns "" on failure.
func queryString(query func(size uintptr, to unsafe.Pointer, got *uintptr) int32) string {
	var size uintptr
	if query(0, nil, &size) != 0 || size == 0 {
		return ""
	}
	b := make([]byte, size)
	query(size, unsafe.Pointer(&b[0]), nil)
	return strings.Trim(string(b), "\x00 \n")
}

// queryList runs a query twice, first for the length of a list and then for its items. It returns nil on failure.
func queryList(query func(n uint32, ids *Handle, found *uint32) int32) []Handle {
	var n uint32
	if query(0, nil, &n) != 0 || n == 0 {
		return nil
	}
	ids := make([]Handle, n)
	if query(n, &ids[0], nil) != 0 {
		return nil
	}
	return ids
}
