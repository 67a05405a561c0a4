package opencl

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gompbench/gompbench/kernels/opencl/internal/cl"
)

// A Device describes a GPU or another processor that an OpenCL driver offers.
type Device struct {
	Index                  int // in [Devices]
	Name, Platform, Driver string
	Type                   string // "gpu", "cpu" or "other"
	Memory, MaxAllocation  int64
	Integrated             bool // it shares the host's memory, and so has no PCIe link

	id    cl.Handle
	units int // compute units, which NVIDIA calls multiprocessors
}

// listingDevices makes callers of Devices take turns. While PoCL starts up for one thread, it tells any other
// that there are no devices.
var listingDevices sync.Mutex

// Devices returns the devices of all platforms, or ErrUnavailable if there are none.
func Devices() ([]Device, error) {
	if err := cl.Load(); err != nil {
		return nil, err
	}
	listingDevices.Lock()
	defer listingDevices.Unlock()
	platforms := cl.Platforms()
	if len(platforms) == 0 {
		const advice = "install your GPU's driver, or pocl-opencl-icd to use the CPU"
		return nil, fmt.Errorf("%w: the loader found no platform; %s", ErrUnavailable, advice)
	}
	var all []Device
	for _, p := range platforms {
		platform := cl.PlatformName(p)
		for _, id := range cl.Devices(p) {
			d := Device{Index: len(all), Platform: platform, Type: "other", id: id}
			d.Name, d.Driver = d.text(cl.DeviceName), d.text(cl.DriverVersion)
			d.Memory, d.MaxAllocation = d.number(cl.DeviceMemory), d.number(cl.DeviceMaxAllocation)
			d.Integrated, d.units = d.number(cl.DeviceUnifiedMemory) != 0, int(d.number(cl.DeviceComputeUnits))
			// A simulator claims every type. Testing for a CPU first keeps it from being labelled as a GPU.
			if kind := d.number(cl.DeviceType); kind&cl.TypeCPU != 0 {
				d.Type = "cpu"
			} else if kind&cl.TypeGPU != 0 {
				d.Type = "gpu"
			}
			all = append(all, d)
		}
	}
	if len(all) == 0 {
		const advice = "check that the driver is loaded and that you have permission to use the GPU"
		return nil, fmt.Errorf("%w: no platform has a device; %s", ErrUnavailable, advice)
	}
	return all, nil
}

// Find returns a device. If which is a number, it is the index. Otherwise it is part of the name, in any case, and the
// first match is returned. For "" Find returns the first GPU with memory of its own, or else the first GPU, or else the
// first device.
func Find(which string) (Device, error) {
	all, err := Devices()
	if err != nil {
		return Device{}, err
	}
	if which == "" {
		return best(all), nil
	}
	index, err := strconv.Atoi(which)
	isIndex := err == nil
	var names []string
	for _, d := range all {
		inName := strings.Contains(strings.ToLower(d.Name), strings.ToLower(which))
		if isIndex && d.Index == index || !isIndex && inName {
			return d, nil
		}
		names = append(names, fmt.Sprintf("%d (%s)", d.Index, d.Name))
	}
	choices := strings.Join(names, ", ")
	return Device{}, fmt.Errorf("there is no OpenCL device %q; give the index or name of one of: %s", which, choices)
}

func best(all []Device) Device {
	card := slices.IndexFunc(all, func(d Device) bool { return d.Type == "gpu" && !d.Integrated })
	if card >= 0 {
		return all[card]
	}
	return all[max(slices.IndexFunc(all, func(d Device) bool { return d.Type == "gpu" }), 0)]
}

func (d Device) text(property uint32) string  { return cl.DeviceString(d.id, property) }
func (d Device) number(property uint32) int64 { return cl.DeviceNumber(d.id, property) }

// avoidPoCL7Miscompile has PoCL 7 compile work-groups by its other method, unless the user has chosen one.
// With its default method, some kernels that have a barrier within a loop give wrong bytes, and so
// fail their self-test. Other drivers and Oclgrind find no fault in them.
func avoidPoCL7Miscompile(d Device) {
	const method = "POCL_WORK_GROUP_METHOD"
	if d.Platform == "Portable Computing Language" && strings.HasPrefix(d.Driver, "7.") && os.Getenv(method) == "" {
		_ = os.Setenv(method, "cbs") // it fails only for a malformed name
	}
}
