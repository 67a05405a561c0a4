package harness

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// A trial is a case that is being measured.
type trial struct {
	Case
	record  results.Record
	worker  *process
	stream  stream
	passes  [2]int              // by direction
	samples [2][]results.Sample // by direction
	err     error

	resident int64 // the bytes that its worker holds between samples
}

func newRecord(c Case) results.Record {
	traits, adapter := c.Spec.Traits(), c.Spec.Adapter()
	r := results.Record{
		Dataset: c.Input.Dataset, Codec: c.Spec.String(), Adapter: adapter.Name, Params: traits.Params, Threads: c.Threads,
		Library: adapter.Version, Kernel: traits.Kernel, Checksum: traits.Checksum, Machine: ThisMachine(),
		Code: adapter.Code(), Allocates: traits.Allocates,
	}
	if traits.Device != "" {
		r.Device = &results.Device{Name: traits.Device, Type: traits.DeviceType, Integrated: traits.DeviceIntegrated}
	}
	return r
}

// calibrate warms up, and raises the passes until they take about the time of a sample.
// An earlier pass that took longer than that has done both.
func (t *trial) calibrate(d direction, target time.Duration, earlier results.Sample) {
	for t.passes[d] = 1; earlier.Seconds <= 4*target.Seconds() || earlier.Passes == 0; {
		s := t.run(d, nil)
		if t.err != nil {
			return
		}
		short := target.Seconds() / max(s.Seconds, 1e-9)
		t.passes[d] = int(math.Ceil(min(float64(s.Passes)*min(short, 100), 1<<30)))
		if short < 8 || s.Passes >= 1<<30 {
			break
		}
	}
	if t.Threads > 1 && target >= seriousSample && !t.onDevice(d) {
		blocks := (t.Input.Dataset.Size-1)/int64(t.Spec.Traits().Block) + 1
		least := int((blocksPerThread*int64(t.Threads)-1)/blocks + 1)
		if d == compressing && least > 2*t.passes[d] {
			least = evenPasses(float64(t.Input.Dataset.Size)/float64(t.Spec.Traits().Block), t.Threads, least)
		}
		t.passes[d] = max(t.passes[d], least)
	}
}

func (t *trial) onDevice(d direction) bool {
	return d == decompressing && t.record.Device != nil || d == compressing && t.Spec.Traits().CompressesOnDevice
}

// evenPasses returns the fewest passes, up to most, whose blocks keep the threads 94% busy.
// It is for compressors so slow that blocksPerThread would take seconds.
func evenPasses(blocks float64, threads, most int) int {
	for passes := 1; passes < most; passes++ {
		if share := blocks * float64(passes) / float64(threads); share >= 0.94*math.Ceil(share) {
			return passes
		}
	}
	return most
}

// A sample gives each thread so many blocks that the wait for the last one is about 3% of it
// at most. One that is meant to be shorter than seriousSample is only a trial, and need not.
const (
	blocksPerThread = 32
	seriousSample   = 10 * time.Millisecond
)

// sampleIfDue spares a slow case every other round, if that leaves it an interval. Where there
// would be none anyway, it spares a very slow one all but the first.
func (t *trial) sampleIfDue(d direction, round int, s Sampling, meter meters.Meter) {
	const forInterval, slow, verySlow = 6, 4, 16
	if s.Thrifty && len(t.samples[d]) > 0 {
		rounds, length := [2]int{s.CompressSamples, s.Samples}[d], t.samples[d][0].Seconds/s.SampleTime.Seconds()
		if rounds < forInterval && length > verySlow || (rounds+1)/2 >= forInterval && length > slow && round%2 == 1 {
			return
		}
	}
	t.sample(d, meter)
}

func (t *trial) sample(d direction, meter meters.Meter) {
	if d == compressing && t.DecodeOnly {
		return
	}
	if s := t.run(d, meter); t.err == nil {
		t.samples[d] = append(t.samples[d], s)
	}
}

// run takes one sample. Only its middle step is timed, by the worker itself.
func (t *trial) run(d direction, meter meters.Meter) (s results.Sample) {
	call := func(op op) (r reply) {
		if t.err == nil {
			r, t.err = t.worker.call(request{Op: op, Direction: d, Passes: t.passes[d]})
		}
		return r
	}
	if call(opReady); meter == nil || t.err != nil {
		s = call(opRun).Sample
	} else {
		stop := meter.Start(t.record.OnGPU())
		s = call(opRun).Sample
		joules, err := stop()
		s.Joules, t.err = joules*s.Seconds/cmp.Or(s.Span, s.Seconds, 1), errors.Join(t.err, err)
	}
	verified := call(opVerify)
	t.record.PeakMemory, t.resident = verified.PeakMemory, verified.Resident
	return s
}

func (t *trial) finish(meter meters.Meter) results.Record {
	if t.worker != nil {
		t.worker.stop()
	}
	r := t.record
	r.Time = time.Now().UTC()
	if t.err != nil {
		r.Status, r.Counts, r.PeakMemory = oneLine(t.err), nil, 0
		return r
	}
	r.Status, r.CompressedSize = results.OK, t.stream.size
	r.Compress, r.Decompress = Summarize(t.samples[compressing], r.Dataset.Size), Summarize(t.samples[decompressing], r.Dataset.Size)
	for _, samples := range t.samples { // one sample may only have grown a buffer
		r.Allocates = r.Allocates || len(samples) > 1 && !slices.ContainsFunc(samples, func(s results.Sample) bool { return s.Allocated == 0 })
	}
	if meter != nil {
		r.Meter = meter.Covers(r.OnGPU())
	}
	return r
}
