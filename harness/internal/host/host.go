// Package host reads what the operating system reports about the processor and about the limits on this process.
// host.go describes the processor, with the help of sysfs.go on Linux and host_darwin.go on macOS. cgroup.go reads
// the limits that a container sets.
package host

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"
	"github.com/shirou/gopsutil/v4/cpu"
)

// Processor returns the processor's name.
func Processor() string {
	name := strings.TrimSpace(cpuid.CPU.BrandName)
	if name == "" {
		cores, _ := cpu.Info() // without them it is unknown
		name = nameOf(cores)
	}
	// In a virtual machine, the brand name may not say which generation the processor is.
	if cpuid.CPU.Family > 0 && runtime.GOARCH != "arm64" {
		name += fmt.Sprintf(" (family %d, model %d)", cpuid.CPU.Family, cpuid.CPU.Model)
	}
	return name
}

// nameOf names each kind of core. Linux on arm64 gives only a maker and a part number, and of
// those only Arm's own have known names.
func nameOf(cores []cpu.InfoStat) string {
	var names []string
	for _, c := range cores {
		name := c.ModelName
		if (name == "" || name == "Undefined") && c.Model != "" {
			name = strings.TrimSpace(c.VendorID + " part " + c.Model)
		}
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "unknown " + runtime.GOARCH + " CPU"
	}
	return strings.Join(names, " + ")
}

// Cache returns the bytes of the largest last-level cache that a core can use, or 0 if unknown.
func Cache() int64 {
	if size := cache(); size > 0 {
		return size
	}
	// A hypervisor may hide the third level, so the second level's size would be misleading.
	return int64(max(cpuid.CPU.Cache.L3, 0))
}

// CoreKinds describes cores of different speeds, or returns "" if all are alike.
func CoreKinds() string {
	if kinds := coreKinds(); len(kinds) > 1 {
		return strings.Join(kinds, " + ")
	}
	return ""
}
