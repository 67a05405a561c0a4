package meters

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

func TestRAPL(t *testing.T) {
	root := t.TempDir()
	write := func(zone, file, text string) {
		t.Helper()
		_ = os.Mkdir(filepath.Join(root, zone), 0o777)
		if err := os.WriteFile(filepath.Join(root, zone, file), []byte(text+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := openRAPL(root); err == nil || !strings.Contains(err.Error(), "intel_rapl_msr") {
		t.Errorf("without zones: %v", err)
	}
	zones := []struct{ dir, name, after string }{
		{"intel-rapl:0", "package-0", "91000000"}, {"intel-rapl:0:1", "dram", "92000000"},
		{"intel-rapl:1", "package-1", "30000000"}, // it wraps around
		{"intel-rapl:0:0", "core", "99000000"},
		{"intel-rapl:2", "psys", "99000000"},
		{"intel-rapl-mmio:0", "package-0", "99000000"},
	}
	for _, z := range zones {
		write(z.dir, "name", z.name)
		write(z.dir, "energy_uj", "90000000")
		write(z.dir, "max_energy_range_uj", "100000000")
	}
	m, err := openRAPL(root)
	if err != nil {
		t.Fatal(err)
	}
	stop := m.Start(false)
	for _, z := range zones {
		write(z.dir, "energy_uj", z.after)
	}
	if joules, err := stop(); joules != 1+2+40 || err != nil || m.Covers(false) != "CPU packages and DRAM (RAPL)" {
		t.Errorf("%v J of %s, %v", joules, m.Covers(false), err)
	}
	stop = m.Start(false)
	write("intel-rapl:0", "energy_uj", "")
	if _, err := stop(); err == nil {
		t.Error("a counter that became unreadable gave no error")
	}
	if err := explainRAPL(fs.ErrPermission, root); !strings.Contains(err.Error(), "sudo chmod a+r") {
		t.Error(err)
	}
}

// The mock has two boards, which use 1.5 J between any two readings, or draw 40 W.
const mockNVML = `
#ifndef DENIED
#define DENIED 9
#endif
int nvmlInit_v2(void) { return INIT; }
int nvmlDeviceGetCount_v2(unsigned *n) { *n = 2; return 0; }
static unsigned long long counters[2];
int nvmlDeviceGetHandleByIndex_v2(unsigned i, void **device) { *device = counters + i; return i == DENIED ? 4 : 0; }
int nvmlDeviceGetPowerUsage(void *device, unsigned *mw) { *mw = 40000; return POWER; }
int nvmlDeviceGetTotalEnergyConsumption(unsigned long long *device, unsigned long long *mj) {
	*mj = *device += 1500;
	return ENERGY;
}
`

func TestNVML(t *testing.T) {
	open := func(flags string) (Meter, error) {
		return openNVML(samples.SharedLibrary(t, mockNVML, strings.Fields(flags)...))
	}
	counting, err := open("-DINIT=0 -DPOWER=0 -DENERGY=0")
	if err != nil {
		t.Fatal(err)
	}
	if joules, err := counting.Start(true)(); joules != 3 || err != nil {
		t.Errorf("counted %v J, %v", joules, err)
	}
	pair := both{counting, counting}
	onCPU, _ := pair.Start(false)()
	if onGPU, _ := pair.Start(true)(); onCPU != 3 || onGPU <= onCPU || pair.Covers(false) != "2 GPU boards (NVML)" {
		t.Errorf("two meters gave %v J for the CPU's work and %v J for the GPU's", onCPU, onGPU)
	}

	one, err := open("-DINIT=0 -DPOWER=0 -DENERGY=0 -DDENIED=0")
	if err != nil || one.Covers(true) != "the GPU board (NVML)" {
		t.Errorf("with one board out of reach: %v", err)
	}

	old, err := open("-DINIT=0 -DPOWER=0 -DENERGY=3")
	if err != nil {
		t.Fatal(err)
	}
	start := time.Now()
	stop := old.Start(true)
	time.Sleep(50 * time.Millisecond)
	if joules, err := stop(); joules < 80*0.05 || joules > 80*time.Since(start).Seconds() || err != nil {
		t.Errorf("sampled %v J, %v", joules, err)
	}
	for _, flags := range []string{"-DINIT=9 -DPOWER=0 -DENERGY=0", "-DINIT=0 -DPOWER=3 -DENERGY=3"} {
		if _, err := open(flags); err == nil || !strings.Contains(err.Error(), "status") {
			t.Errorf("%s: %v", flags, err)
		}
	}
}

func TestJoulesOfALog(t *testing.T) {
	at := func(seconds float64) time.Time { return time.Unix(1.8e9, int64(seconds*1e9)) }
	log := Log{{at(0), 100}, {at(1), 100}, {at(2), 200}, {at(2), 200}, {at(3), 200}, {at(13), 200}}
	if joules, err := log.Joules(at(0.5), at(2.5)); math.Abs(joules-(50+150+100)) > 1e-6 || err != nil {
		t.Errorf("%v J, %v", joules, err)
	}
	for want, span := range map[string][2]float64{
		"set TZ":                  {-1, 2},
		"check the meter's clock": {1, 14},
		"no reading for 10 s":     {2, 6},
	} {
		if _, err := log.Joules(at(span[0]), at(span[1])); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
