package meters

import (
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/gompbench/gompbench/internal/base/dynlib"
)

var nvmlLibraries = nvmlNames(runtime.GOOS, os.Getenv("ProgramW6432"))

// nvmlNames returns where to look for NVML, in order. On Windows, newer drivers put it in the system's folder, and
// older ones under Program Files.
func nvmlNames(system, programFiles string) []string {
	switch {
	case system != "windows":
		return []string{"libnvidia-ml.so.1"}
	case programFiles == "":
		return []string{"nvml.dll"}
	}
	return []string{"nvml.dll", programFiles + `\NVIDIA Corporation\NVSMI\nvml.dll`}
}

// nvml measures the NVIDIA boards that the process may read. From Volta on they count energy. Older ones, such as
// the paper's K40, report only power, which is then sampled.
type nvml struct {
	devices []uintptr
	energy  func(device uintptr, millijoules *uint64) int32
	power   func(device uintptr, milliwatts *uint32) int32
	counts  bool // all the boards count energy
}

func openNVML(names ...string) (Meter, error) {
	lib, err := dynlib.Open(names...)
	if err != nil {
		return nil, fmt.Errorf("NVML, which comes with NVIDIA's driver, did not load: %w", err)
	}
	var (
		m      nvml
		start  func() int32
		count  func(*uint32) int32
		device func(index uint32, device *uintptr) int32
	)
	lib.Bind(&start, "nvmlInit_v2")
	lib.Bind(&count, "nvmlDeviceGetCount_v2")
	lib.Bind(&device, "nvmlDeviceGetHandleByIndex_v2")
	lib.Bind(&m.power, "nvmlDeviceGetPowerUsage")
	if err := lib.Err(); err != nil {
		return nil, err
	}
	lib.Bind(&m.energy, "nvmlDeviceGetTotalEnergyConsumption") // old drivers lack it

	var n uint32
	status := start()
	if status == 0 {
		status = count(&n)
	}
	// A job on a cluster may use only its own boards, and some boards have no sensor.
	m.counts = m.energy != nil
	for i := range n {
		var d uintptr
		status = device(i, &d)
		if status != 0 {
			continue
		}
		counts := m.energy != nil && m.energy(d, new(uint64)) == 0
		status = m.power(d, new(uint32))
		if status == 0 || counts {
			m.devices, m.counts = append(m.devices, d), m.counts && counts
		}
	}
	if len(m.devices) == 0 {
		return nil, fmt.Errorf("NVML found no usable GPU (status %d)", status)
	}
	if _, err := m.read(); err != nil {
		return nil, err
	}
	return &m, nil
}

// read returns the joules so far if the boards count them, and otherwise their watts.
func (m *nvml) read() (sum float64, err error) {
	for i, d := range m.devices {
		var millijoules uint64
		var milliwatts uint32
		var status int32
		if m.counts {
			status = m.energy(d, &millijoules)
		} else {
			status = m.power(d, &milliwatts)
		}
		if status != 0 {
			return 0, fmt.Errorf("NVML reports neither energy nor power for GPU %d (status %d)", i, status)
		}
		sum += (float64(millijoules) + float64(milliwatts)) / 1000
	}
	return sum, nil
}

func (m *nvml) Covers(bool) string {
	if len(m.devices) == 1 {
		return "the GPU board (NVML)"
	}
	return fmt.Sprintf("%d GPU boards (NVML)", len(m.devices))
}

func (m *nvml) Start(bool) func() (float64, error) {
	var last float64
	var lastTime time.Time
	interval := 20 * time.Millisecond
	if m.counts {
		interval = time.Minute
	}
	return poll(interval, func() (joules float64, err error) {
		value, err := m.read()
		now := time.Now()
		joules = value - last
		if !m.counts {
			joules = (value + last) / 2 * now.Sub(lastTime).Seconds()
		}
		last, lastTime = value, now
		return joules, err
	})
}
