package runner

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/datasets"
	"github.com/gompbench/gompbench/harness"
	"github.com/gompbench/gompbench/harness/meters"
)

// A Config says how to run experiments. What is left at zero comes from the profile.
type Config struct {
	Profile string // "smoke", "quick" or "paper"
	// Wiki and Matrix are each a file, a cached data set, or "generated".
	Wiki, Matrix string
	Size         int64 // of generated data, and the most that is taken of a file

	Backend, Device string
	Threads         int
	Sweeps          map[string][]string // by [Sweep.Flag]

	Samples                int
	SampleTime, EnergyTime time.Duration
	Meter                  string // "auto", "rapl", "nvml" or "none"

	Results       string // the folder
	Resume        bool
	Shard, Shards int // this process does part Shard, from 1, of Shards; both may be 0

	Log io.Writer // for notes and progress
}

// A profile is how large and how long a run is.
type profile struct {
	sizes                  map[string]int64 // by role
	samples                int
	sampleTime, energyTime time.Duration
}

var profiles = map[string]profile{
	"smoke": {map[string]int64{Wiki: 512 << 10, Matrix: 512 << 10, Nesting: 512 << 10}, 6, 2 * time.Millisecond, 100 * time.Millisecond},
	"quick": {map[string]int64{Wiki: 16 << 20, Matrix: 16 << 20, Nesting: 16 << 20}, 11, 25 * time.Millisecond, 500 * time.Millisecond},
	"paper": {map[string]int64{Wiki: 1e9, Matrix: 77e7, Nesting: 1e9}, 7, 100 * time.Millisecond, 3 * time.Second},
}

// A Setting is a Config that has been checked and filled in.
type Setting struct {
	Config
	Dir         string // for work files
	Data        map[string]*datasets.Data
	DeviceIndex string // if one is used
	thrifty     bool
	meter       meters.Meter
	notes       []string
}

// Note keeps a remark until the run is sure to start, so that an error stands alone.
func (e *Setting) Note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(e.notes, text) {
		e.notes = append(e.notes, text)
	}
}

func newSetting(c Config, dir string) (*Setting, error) {
	c.Profile, c.Backend, c.Meter = cmp.Or(c.Profile, "quick"), cmp.Or(c.Backend, "auto"), cmp.Or(c.Meter, "auto")
	p, known := profiles[c.Profile]
	thrifty := c.Profile == "quick" && c.Samples == 0
	c.Threads, c.Samples = cmp.Or(c.Threads, harness.ThisMachine().Cores), cmp.Or(c.Samples, p.samples)
	c.SampleTime, c.EnergyTime = cmp.Or(c.SampleTime, p.sampleTime), cmp.Or(c.EnergyTime, p.energyTime)
	if c.Log == nil {
		c.Log = io.Discard
	}
	e := &Setting{Config: c, thrifty: thrifty, Dir: dir, Data: map[string]*datasets.Data{}}
	switch {
	case !known:
		return nil, fmt.Errorf("profile %q is not one of smoke, quick, paper", c.Profile)
	case !slices.Contains([]string{"auto", "rapl", "nvml", "none"}, c.Meter):
		return nil, fmt.Errorf("meter %q is not one of auto, rapl, nvml, none", c.Meter)
	}
	return e, cmp.Or(checkSampling(c.Samples, c.SampleTime, c.Threads), e.findDevice())
}

func checkSampling(samples int, sampleTime time.Duration, threads ...int) error {
	if samples < 1 || sampleTime <= 0 {
		return fmt.Errorf("%d samples of %v: both must be above 0", samples, sampleTime)
	}
	for _, n := range threads {
		if _, err := threadCounts.Sweep(strconv.Itoa(n)); err != nil {
			return err
		}
	}
	return nil
}

var threadCounts = codecs.Param{Name: "threads", Min: 1, Max: 4096}

// findDevice picks the OpenCL device: any if one is asked for, and otherwise only a GPU.
func (e *Setting) findDevice() error {
	asked := e.Backend == "opencl" || e.Device != ""
	if e.Backend != "opencl" {
		if _, err := codecs.Parse("gompresso-byte:backend=" + e.Backend); err != nil || !asked && e.Backend != "auto" {
			return err
		}
	}
	d, err := codecs.FindDevice(e.Device)
	if err == nil && (asked || d.Type == "gpu") {
		e.DeviceIndex = strconv.Itoa(d.Index)
	} else if asked {
		return err
	}
	return nil
}

func (e *Setting) openMeter() (err error) {
	if e.Meter == "none" {
		return nil
	}
	if e.meter, err = meters.Open(e.Meter); err != nil && e.Meter == "auto" {
		e.Note("Figure 14 shows CPU time, not energy: %v", err)
		return nil
	}
	return err
}

func (e *Setting) sampling(t Timing) harness.Sampling {
	s := harness.Sampling{Samples: e.Samples, SampleTime: e.SampleTime, Thrifty: e.thrifty}
	switch {
	case t == Nothing:
		s.Samples = 0
	case t == Compression:
		s.CompressSamples = e.Samples
	case t == Both:
		s.CompressSamples = min(e.Samples, 3)
	case t == Energy && (e.meter != nil || e.EnergyTime != profiles[e.Profile].energyTime):
		s.SampleTime = e.EnergyTime
	}
	return s
}
