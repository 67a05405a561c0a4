package cl

import (
	"errors"
	"fmt"
)

// Package opencl exports these errors under the same names, and documents them.
var (
	ErrUnavailable = errors.New("OpenCL is not available")
	ErrMemory      = errors.New("out of device memory")
	ErrBusy        = errors.New("the device is not available")
)

// The status codes of CL/cl.h that are told apart. 0 is success.
const (
	deviceNotAvailable = -2
	AllocationFailure  = -4
	OutOfResources     = -5
	outOfHostMemory    = -6
	invalidDevice      = -33
	invalidBufferSize  = -61
)

// BusyStatuses are the codes with which CreateContext refuses a device that another process holds. The specification
// names only the first, but drivers also return the others.
var BusyStatuses = []int32{deviceNotAvailable, OutOfResources, invalidDevice}

// Check turns the status of a call into an error, in which doing follows the word "while". OutOfResources does not
// become ErrMemory, because GPUs also report it for a kernel that faults or needs too many registers.
func Check(doing string, status int32) error {
	switch status {
	case 0:
		return nil
	case AllocationFailure, outOfHostMemory, invalidBufferSize:
		return OutOfMemory(doing, status)
	case OutOfResources:
		const cause = "a kernel failed, or the device ran out of resources"
		return fmt.Errorf("%s, while %s (OpenCL error %d)", cause, doing, status)
	}
	return fmt.Errorf("OpenCL error %d while %s", status, doing)
}

// OutOfMemory returns an error that wraps ErrMemory, for a status that is known to mean a lack of memory.
func OutOfMemory(doing string, status int32) error {
	const advice = "free some of it, or set a lower memory limit (memory=SIZE in a SPEC)"
	return fmt.Errorf("%w while %s (OpenCL error %d); %s", ErrMemory, doing, status, advice)
}
