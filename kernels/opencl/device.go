package opencl

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unsafe"
)

// A Device is one that OpenCL offers.
type Device struct {
	Index                  int // in [Devices]
	Name, Platform, Driver string
	Type                   string // "gpu", "cpu" or "other"
	Memory, MaxAllocation  int64
	Integrated             bool // it shares the host's memory, and so has no PCIe link

	id    handle
	units int
}

// listingDevices makes callers of Devices take turns. While PoCL starts up for one thread, it tells any other
// that there are no devices.
var listingDevices sync.Mutex

// Devices returns the devices of all platforms, or ErrUnavailable if there are none.
func Devices() ([]Device, error) {
	if err := load(); err != nil {
		return nil, err
	}
	listingDevices.Lock()
	defer listingDevices.Unlock()
	platforms := handles(cl.getPlatformIDs)
	if len(platforms) == 0 {
		return nil, fmt.Errorf("%w: the loader found no platform; install your GPU's driver, or pocl-opencl-icd to use the CPU", ErrUnavailable)
	}
	var all []Device
	for _, p := range platforms {
		platform := text(func(n uintptr, v unsafe.Pointer, got *uintptr) int32 {
			return cl.getPlatformInfo(p, clPlatformName, n, v, got)
		})
		for _, id := range handles(func(n uint32, ids *handle, found *uint32) int32 { return cl.getDeviceIDs(p, clTypeAll, n, ids, found) }) {
			d := Device{Index: len(all), Platform: platform, Type: "other", id: id}
			d.Name, d.Driver = d.text(clDeviceName), d.text(clDriverVersion)
			d.Memory, d.MaxAllocation = d.number(clDeviceMemory), d.number(clDeviceMaxAllocation)
			d.Integrated, d.units = d.number(clDeviceUnifiedMemory) != 0, int(d.number(clDeviceComputeUnits))
			// A simulator claims every type, and must not pass for a GPU.
			if kind := d.number(clDeviceType); kind&clTypeCPU != 0 {
				d.Type = "cpu"
			} else if kind&clTypeGPU != 0 {
				d.Type = "gpu"
			}
			all = append(all, d)
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%w: no platform has a device; check that the driver is loaded and that you may use the GPU", ErrUnavailable)
	}
	return all, nil
}

// Find returns the device with this index, or else the first with this in its name. For ""
// it returns the first GPU with memory of its own, or else the first GPU, or else the first device.
func Find(which string) (Device, error) {
	all, err := Devices()
	if err != nil {
		return Device{}, err
	}
	if which == "" {
		return best(all), nil
	}
	index, err := strconv.Atoi(which)
	var names []string
	for _, d := range all {
		if err == nil && d.Index == index || err != nil && strings.Contains(strings.ToLower(d.Name), strings.ToLower(which)) {
			return d, nil
		}
		names = append(names, fmt.Sprintf("%d (%s)", d.Index, d.Name))
	}
	return Device{}, fmt.Errorf("no OpenCL device %q; there are %s", which, strings.Join(names, ", "))
}

func best(all []Device) Device {
	card := slices.IndexFunc(all, func(d Device) bool { return d.Type == "gpu" && !d.Integrated })
	if card >= 0 {
		return all[card]
	}
	return all[max(slices.IndexFunc(all, func(d Device) bool { return d.Type == "gpu" }), 0)]
}

func (d Device) text(what uint32) string {
	return text(func(n uintptr, v unsafe.Pointer, got *uintptr) int32 { return cl.getDeviceInfo(d.id, what, n, v, got) })
}

// number reads a value of up to 64 bits.
func (d Device) number(what uint32) (n int64) {
	cl.getDeviceInfo(d.id, what, unsafe.Sizeof(n), unsafe.Pointer(&n), nil)
	return n
}

// avoidPoCL7Miscompile has PoCL 7 compile work-groups by its other method, unless the user has chosen one.
// With its default method, some kernels that have a barrier within a loop give wrong bytes, and so
// fail their self-test. Other drivers and Oclgrind find no fault in them.
func avoidPoCL7Miscompile(d Device) {
	const method = "POCL_WORK_GROUP_METHOD"
	if d.Platform == "Portable Computing Language" && strings.HasPrefix(d.Driver, "7.") && os.Getenv(method) == "" {
		_ = os.Setenv(method, "cbs") // it fails only for a malformed name
	}
}
