package cl

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/gompbench/gompbench/internal/base/dynlib"
)

// functions maps the name of each C function to the variable that is bound to it.
var functions = map[string]any{
	"clBuildProgram":              &BuildProgram,
	"clCreateBuffer":              &CreateBuffer,
	"clCreateCommandQueue":        &CreateCommandQueue,
	"clCreateContext":             &CreateContext,
	"clCreateKernel":              &CreateKernel,
	"clCreateProgramWithBinary":   &CreateProgramWithBinary,
	"clCreateProgramWithSource":   &CreateProgram,
	"clEnqueueFillBuffer":         &EnqueueFill,
	"clEnqueueMapBuffer":          &EnqueueMap,
	"clEnqueueMarkerWithWaitList": &enqueueMarker,
	"clEnqueueNDRangeKernel":      &EnqueueKernel,
	"clEnqueueReadBuffer":         &EnqueueRead,
	"clEnqueueUnmapMemObject":     &EnqueueUnmap,
	"clEnqueueWriteBuffer":        &EnqueueWrite,
	"clFinish":                    &Finish,
	"clFlush":                     &Flush,
	"clGetDeviceIDs":              &getDeviceIDs,
	"clGetDeviceInfo":             &getDeviceInfo,
	"clGetPlatformIDs":            &getPlatformIDs,
	"clGetPlatformInfo":           &getPlatformInfo,
	"clGetProgramBuildInfo":       &getProgramBuildInfo,
	"clGetProgramInfo":            &getProgramInfo,
	"clReleaseCommandQueue":       &ReleaseQueue,
	"clReleaseContext":            &ReleaseContext,
	"clReleaseKernel":             &ReleaseKernel,
	"clReleaseMemObject":          &ReleaseBuffer,
	"clReleaseProgram":            &ReleaseProgram,
	"clSetKernelArg":              &SetKernelArg,
}

// Load opens the OpenCL loader and binds this package's functions. Only the first call does the work. Its error
// wraps [ErrUnavailable].
func Load() error { return loadOnce() }

var loadOnce = sync.OnceValue(func() error {
	if runtime.GOOS == "linux" {
		AdoptDriver("/etc/OpenCL/vendors", "libnvidia-opencl.so.1")
	}
	lib, err := dynlib.Open(loaderName())
	if err != nil {
		const advice = "install your GPU's driver and the OpenCL loader (on Debian, ocl-icd-libopencl1)"
		return fmt.Errorf("%w: %s: %w", ErrUnavailable, advice, err)
	}
	for name, target := range functions {
		lib.Bind(target, name)
	}
	if err := lib.Err(); err != nil {
		return fmt.Errorf("%w: the loader is too old; install one for OpenCL 1.2 or later: %w", ErrUnavailable, err)
	}
	return nil
})

func loaderName() string {
	switch runtime.GOOS {
	case "darwin":
		return "/System/Library/Frameworks/OpenCL.framework/OpenCL"
	case "windows":
		return "OpenCL.dll"
	}
	return "libOpenCL.so.1"
}

// AdoptDriver tells the loader about a driver library that is installed, but that no .icd file in the folder vendors
// lists. That is the state of NVIDIA's driver in most containers. It does nothing if the user has set any of the
// loader's environment variables.
func AdoptDriver(vendors, library string) {
	if os.Getenv("OCL_ICD_VENDORS")+os.Getenv("OCL_ICD_FILENAMES")+os.Getenv("OPENCL_VENDOR_PATH") != "" {
		return
	}
	lists, _ := filepath.Glob(filepath.Join(vendors, "*.icd")) // the pattern is valid
	for _, list := range lists {
		if text, _ := os.ReadFile(list); strings.Contains(string(text), library) {
			return
		}
	}
	if _, err := dynlib.Open(library); err != nil {
		return
	}
	// Khronos's loader adds OCL_ICD_FILENAMES to the listed drivers. The ocl-icd loader uses OCL_ICD_VENDORS instead
	// of them, so that variable is set only if none is listed.
	_ = os.Setenv("OCL_ICD_FILENAMES", library)
	if len(lists) == 0 {
		_ = os.Setenv("OCL_ICD_VENDORS", library)
	}
}
