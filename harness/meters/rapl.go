package meters

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const powercap = "/sys/class/powercap"

// rapl reads the counters of Linux's power capping framework.
type rapl struct {
	zones          []zone
	packages, dram int
}

type zone struct {
	counter string // the path of energy_uj
	wrap    uint64 // its range
}

// openRAPL takes the zones of packages and of DRAM. A package includes its core and uncore
// zones, psys includes the packages, and intel-rapl-mmio repeats them, so all those are left out.
func openRAPL(root string) (Meter, error) {
	m := new(rapl)
	entries, _ := os.ReadDir(root) // without it there are no zones
	for _, e := range entries {
		dir := filepath.Join(root, e.Name())
		name, _ := os.ReadFile(filepath.Join(dir, "name"))
		switch kind := strings.TrimSpace(string(name)); {
		case !strings.HasPrefix(e.Name(), "intel-rapl:"):
			continue
		case strings.HasPrefix(kind, "package-"):
			m.packages++
		case kind == "dram":
			m.dram++
		default:
			continue
		}
		z := zone{counter: filepath.Join(dir, "energy_uj")}
		_, err := readCounter(z.counter)
		if err == nil {
			z.wrap, err = readCounter(filepath.Join(dir, "max_energy_range_uj"))
		}
		if err != nil {
			return nil, explainRAPL(err, root)
		}
		m.zones = append(m.zones, z)
	}
	if m.packages == 0 {
		return nil, fmt.Errorf("%s has no RAPL counters; "+
			"they need Linux with the module intel_rapl_msr, and most virtual machines hide them", root)
	}
	return m, nil
}

func explainRAPL(err error, root string) error {
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("only root may read RAPL here; "+
			"to allow it, run: sudo chmod a+r %s/intel-rapl:*/energy_uj", root)
	}
	return fmt.Errorf("RAPL is unreadable: %w", err)
}

func readCounter(path string) (uint64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	return strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64)
}

func (m *rapl) Covers(bool) string {
	if m.dram == 0 {
		return "CPU packages, without DRAM (RAPL)"
	}
	return "CPU packages and DRAM (RAPL)"
}

// Start reads often enough that no counter can wrap around twice unseen.
func (m *rapl) Start(bool) func() (float64, error) {
	last := make([]uint64, len(m.zones))
	return poll(5*time.Second, func() (joules float64, err error) {
		for i, z := range m.zones {
			now, err := readCounter(z.counter)
			if err != nil {
				return 0, fmt.Errorf("RAPL: %w", err)
			}
			used := now - last[i]
			if now < last[i] {
				used += z.wrap
			}
			last[i], joules = now, joules+float64(used)/1e6
		}
		return joules, nil
	})
}
