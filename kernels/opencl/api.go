package opencl

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/gompbench/gompbench/internal/base/dynlib"
)

// A handle is any OpenCL object.
type handle = uintptr

// cl holds the functions of OpenCL 1.2 that are used. The events of an enqueued command
// are always none.
var cl struct {
	getPlatformIDs      func(n uint32, ids *handle, found *uint32) int32
	getPlatformInfo     func(platform handle, what uint32, size uintptr, value unsafe.Pointer, got *uintptr) int32
	getDeviceIDs        func(platform handle, kind uint64, n uint32, ids *handle, found *uint32) int32
	getDeviceInfo       func(device handle, what uint32, size uintptr, value unsafe.Pointer, got *uintptr) int32
	createContext       func(properties uintptr, n uint32, devices *handle, notify, data uintptr, status *int32) handle
	createCommandQueue  func(context, device handle, properties uint64, status *int32) handle
	createProgram       func(context handle, n uint32, sources **byte, lengths *uintptr, status *int32) handle
	buildProgram        func(program handle, n uint32, devices *handle, options string, notify, data uintptr) int32
	getProgramBuildInfo func(program, device handle, what uint32, size uintptr, value unsafe.Pointer, got *uintptr) int32
	createKernel        func(program handle, name string, status *int32) handle
	setKernelArg        func(kernel handle, index uint32, size uintptr, value unsafe.Pointer) int32
	createBuffer        func(context handle, flags uint64, size, host uintptr, status *int32) handle

	getProgramInfo          func(program handle, what uint32, size uintptr, value unsafe.Pointer, got *uintptr) int32
	createProgramWithBinary func(context handle, n uint32, devices *handle, sizes *uintptr, binaries **byte, statuses, status *int32) handle

	enqueueKernel func(queue, kernel handle, dimensions uint32, offset, global, local *uintptr, n uint32, wait, event uintptr) int32
	enqueueWrite  func(queue, buffer handle, blocking uint32, offset, size uintptr, from *byte, n uint32, wait, event uintptr) int32
	enqueueRead   func(queue, buffer handle, blocking uint32, offset, size uintptr, to *byte, n uint32, wait, event uintptr) int32
	enqueueFill   func(queue, buffer handle, pattern *byte, patternSize, offset, size uintptr, n uint32, wait, event uintptr) int32
	enqueueMap    func(queue, buffer handle, blocking uint32, flags uint64, offset, size uintptr, n uint32, wait, event uintptr, status *int32) *byte
	enqueueMarker func(queue handle, n uint32, wait, event uintptr) int32
	enqueueUnmap  func(queue, buffer handle, mapped *byte, n uint32, wait, event uintptr) int32

	flush, finish, releaseBuffer, releaseKernel, releaseProgram, releaseQueue, releaseContext func(handle) int32
}

// The constants of CL/cl.h that are used.
const (
	clPlatformName = 0x0902

	clDeviceType          = 0x1000
	clDeviceComputeUnits  = 0x1002
	clDeviceMaxAllocation = 0x1010
	clDeviceMemory        = 0x101F
	clDeviceLittleEndian  = 0x1026
	clDeviceName          = 0x102B
	clDriverVersion       = 0x102D
	clDeviceVersion       = 0x102F
	clDeviceExtensions    = 0x1030
	clDeviceUnifiedMemory = 0x1035
	clProgramBinarySizes  = 0x1165
	clProgramBinaries     = 0x1166
	clProgramBuildLog     = 0x1183

	clTypeCPU, clTypeGPU, clTypeAll = 1 << 1, 1 << 2, 0xFFFFFFFF
	clReadWrite, clAllocHostPointer = 1 << 0, 1 << 4
	clMapReadWrite                  = 1<<0 | 1<<1

	clAllocationFailure, clOutOfResources, clOutOfHostMemory, clInvalidBufferSize = -4, -5, -6, -61
)

// The errors of this package that are not about the data.
var (
	// ErrUnavailable means that there is no OpenCL library, platform or device.
	ErrUnavailable = errors.New("no OpenCL here")
	// ErrMemory means that the device, or the limit set on it, has too little memory.
	ErrMemory = errors.New("out of device memory")
	// ErrBusy means that another process may hold the device.
	ErrBusy = errors.New("the device is not available")
)

// busyStatuses are those of a context on a device that is taken. The specification says "device not
// available"; drivers also say "out of resources" and "invalid device".
var busyStatuses = []int32{-2, -5, -33}

var load = sync.OnceValue(func() error {
	name := map[string]string{"darwin": "/System/Library/Frameworks/OpenCL.framework/OpenCL", "windows": "OpenCL.dll"}[runtime.GOOS]
	if name == "" {
		name = "libOpenCL.so.1"
	}
	if runtime.GOOS == "linux" {
		adoptDriver("/etc/OpenCL/vendors", "libnvidia-opencl.so.1")
	}
	lib, err := dynlib.Open(name)
	if err != nil {
		return fmt.Errorf("%w: install your GPU's driver and the loader (on Debian, ocl-icd-libopencl1): %w", ErrUnavailable, err)
	}
	for name, target := range map[string]any{
		"GetPlatformIDs": &cl.getPlatformIDs, "GetPlatformInfo": &cl.getPlatformInfo,
		"GetDeviceIDs": &cl.getDeviceIDs, "GetDeviceInfo": &cl.getDeviceInfo,
		"CreateContext": &cl.createContext, "CreateCommandQueue": &cl.createCommandQueue,
		"CreateProgramWithSource": &cl.createProgram, "BuildProgram": &cl.buildProgram, "GetProgramBuildInfo": &cl.getProgramBuildInfo,
		"CreateProgramWithBinary": &cl.createProgramWithBinary, "GetProgramInfo": &cl.getProgramInfo,
		"CreateKernel": &cl.createKernel, "SetKernelArg": &cl.setKernelArg, "CreateBuffer": &cl.createBuffer,
		"EnqueueNDRangeKernel": &cl.enqueueKernel, "EnqueueWriteBuffer": &cl.enqueueWrite, "EnqueueReadBuffer": &cl.enqueueRead,
		"EnqueueFillBuffer": &cl.enqueueFill, "EnqueueMapBuffer": &cl.enqueueMap, "EnqueueUnmapMemObject": &cl.enqueueUnmap,
		"EnqueueMarkerWithWaitList": &cl.enqueueMarker, "Flush": &cl.flush, "Finish": &cl.finish, "ReleaseMemObject": &cl.releaseBuffer, "ReleaseKernel": &cl.releaseKernel,
		"ReleaseProgram": &cl.releaseProgram, "ReleaseCommandQueue": &cl.releaseQueue, "ReleaseContext": &cl.releaseContext,
	} {
		lib.Bind(target, "cl"+name)
	}
	if err := lib.Err(); err != nil {
		return fmt.Errorf("%w: version 1.2 is needed: %w", ErrUnavailable, err)
	}
	return nil
})

// adoptDriver tells the loader of a driver that is installed but not listed, as NVIDIA's is in most
// containers. It leaves alone a user who has told the loader anything.
func adoptDriver(vendors, library string) {
	if os.Getenv("OCL_ICD_VENDORS")+os.Getenv("OCL_ICD_FILENAMES")+os.Getenv("OPENCL_VENDOR_PATH") != "" {
		return
	}
	lists, _ := filepath.Glob(filepath.Join(vendors, "*.icd")) // the pattern is sound
	for _, list := range lists {
		if text, _ := os.ReadFile(list); strings.Contains(string(text), library) {
			return
		}
	}
	if _, err := dynlib.Open(library); err != nil {
		return
	}
	// Khronos's loader adds the first to its list. ocl-icd takes the second in place of its list.
	_ = os.Setenv("OCL_ICD_FILENAMES", library)
	if len(lists) == 0 {
		_ = os.Setenv("OCL_ICD_VENDORS", library)
	}
}

// check turns the status of a call into an error. "Out of resources" is not ErrMemory, because cards also
// report it for a kernel that faults or needs too many registers.
func check(doing string, status int32) error {
	switch status {
	case 0:
		return nil
	case clAllocationFailure, clOutOfHostMemory, clInvalidBufferSize:
		return outOfMemory(doing, status)
	case clOutOfResources:
		return fmt.Errorf("a kernel failed, or the device ran out of resources, while %s (OpenCL error %d)", doing, status)
	}
	return fmt.Errorf("OpenCL error %d while %s", status, doing)
}

func outOfMemory(doing string, status int32) error {
	return fmt.Errorf("%w while %s (OpenCL error %d); set a lower memory limit", ErrMemory, doing, status)
}

// text runs a query for a string. It gives "" if the query fails.
func text(query func(size uintptr, value unsafe.Pointer, got *uintptr) int32) string {
	var size uintptr
	if query(0, nil, &size) != 0 || size == 0 {
		return ""
	}
	b := make([]byte, size)
	query(size, unsafe.Pointer(&b[0]), nil)
	return strings.Trim(string(b), "\x00 \n")
}

// handles runs a query for a list. It gives none if the query fails.
func handles(query func(n uint32, ids *handle, found *uint32) int32) []handle {
	var n uint32
	if query(0, nil, &n) != 0 || n == 0 {
		return nil
	}
	ids := make([]handle, n)
	if query(n, &ids[0], nil) != 0 {
		return nil
	}
	return ids
}
