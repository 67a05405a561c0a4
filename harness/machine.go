package harness

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"

	"github.com/klauspost/cpuid/v2"
	"github.com/shirou/gopsutil/v4/cpu"
	"github.com/shirou/gopsutil/v4/mem"

	"github.com/gompbench/gompbench/internal/version"
	"github.com/gompbench/gompbench/results"
)

// ThisMachine describes the machine and the build.
func ThisMachine() results.Machine { return thisMachine() }

var thisMachine = sync.OnceValue(func() results.Machine {
	m := results.Machine{
		CPU: strings.TrimSpace(cpuid.CPU.BrandName), Cores: runtime.GOMAXPROCS(0), Cache: int64(max(cpuid.CPU.Cache.L3, cpuid.CPU.Cache.L2, 0)),
		System: runtime.GOOS + "/" + runtime.GOARCH, Go: runtime.Version(), Commit: version.String(),
	}
	if info, err := cpu.Info(); m.CPU == "" && err == nil && len(info) > 0 {
		m.CPU = info[0].ModelName
	}
	m.CPU = cmp.Or(m.CPU, "unknown "+runtime.GOARCH+" CPU")
	if cpuid.CPU.Family > 0 { // a virtual machine's brand may not say which generation it is
		m.CPU += fmt.Sprintf(" (family %d, model %d)", cpuid.CPU.Family, cpuid.CPU.Model)
	}
	m.Host, _ = os.Hostname() // it may stay empty
	if v, err := mem.VirtualMemory(); err == nil {
		m.Memory = int64(v.Total)
	}
	return m
})
