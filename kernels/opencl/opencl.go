// Package opencl runs the paper's GPU kernels on any OpenCL 1.2 device. It loads OpenCL at
// run time, so building needs no SDK. docs/gpu.md says how the kernels map to the paper,
// and on what they have been run.
package opencl

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/gompbench/gompbench/kernels"
)

// SpillMRR is the paper's alternative MRR, which only this back end has: unresolved
// back-references wait in device memory, and each round is a kernel.
const SpillMRR kernels.Strategy = "mrr-spill"

// Options say how to use a device.
type Options struct {
	// MemoryLimit is the most device memory to use, in bytes. 0 means half of it.
	MemoryLimit int64
	// Warn, if set, is told when a form of ballot and shuffle is given up for a slower one.
	Warn func(error)
}

// A Backend is a device with the kernels built for it. It is a [kernels.Backend], and safe
// for concurrent use, though calls take turns.
type Backend struct {
	mu      sync.Mutex
	device  Device
	memory  int64
	context handle
	queues  [2]handle // one transfers while the other computes
	program program
	form    form
}

// Open builds the kernels for a device, in the best form that passes a self-test.
func Open(d Device, o Options) (*Backend, error) {
	if d.id == 0 {
		return nil, fmt.Errorf("%w: the device is not one from Devices or Find", ErrUnavailable)
	}
	return open(d, o, source(), formsFor(d.text(clDeviceExtensions), d.text(clDeviceVersion)))
}

func open(d Device, o Options, code string, forms []form) (*Backend, error) {
	b := &Backend{device: d, memory: d.Memory / 2}
	if o.MemoryLimit > 0 {
		b.memory = min(o.MemoryLimit, d.Memory)
	}
	err := b.connect()
	for i := 0; err == nil; i++ {
		b.form = forms[i]
		if err = b.build(code, b.form); err == nil {
			err = b.selfTest()
		}
		if err == nil {
			return b, nil
		}
		b.program.release()
		if i+1 < len(forms) {
			if o.Warn != nil {
				o.Warn(fmt.Errorf("%s: using the %s form of ballot and shuffle, as the %s form failed: %w", d.Name, forms[i+1].name, b.form.name, err))
			}
			err = nil
		}
	}
	return nil, errors.Join(fmt.Errorf("%s: %w", d.Name, err), b.Close())
}

func (b *Backend) connect() error {
	if b.device.number(clDeviceLittleEndian) == 0 {
		return errors.New("a big-endian device is not supported")
	}
	var status int32
	b.context = cl.createContext(0, 1, &b.device.id, 0, 0, &status)
	for i := 0; i < len(b.queues) && status == 0; i++ {
		b.queues[i] = cl.createCommandQueue(b.context, b.device.id, 0, &status)
	}
	return check("opening the device", status)
}

// Close frees the device.
func (b *Backend) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.program.release()
	for _, q := range b.queues {
		if q != 0 {
			cl.releaseQueue(q)
		}
	}
	context := b.context
	if b.context, b.queues = 0, [2]handle{}; context == 0 {
		return nil
	}
	return check("closing the device", cl.releaseContext(context))
}

// Name returns "opencl" and the form of ballot and shuffle, as in "opencl/sub-group".
func (b *Backend) Name() string { return "opencl/" + b.form.name }

// NewDecoder returns a decoder that sends one block at a time. That leaves a GPU almost
// idle: for speed use [Backend.DecodeAll].
func (b *Backend) NewDecoder() kernels.Decoder { return decoder{b} }

type decoder struct{ backend *Backend }

func (d decoder) Decode(dst []byte, b kernels.Block, s kernels.Strategy) error {
	jobs := []Job{{Block: b, Out: dst}}
	if _, err := d.backend.DecodeAll(jobs, Run{Strategy: s}); err != nil {
		return err
	}
	return jobs[0].Err
}

// Link measures the peak rates of transfers to and from the device, in MB/s.
func (b *Backend) Link() (in, out float64, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	s := b.newSession()
	defer s.release()
	size := int(min(64<<20, b.memory, b.device.MaxAllocation))
	host, device := s.pinned(size), s.buffer(size)
	peak := func(transfer func(queue, buffer handle, host []byte)) (best float64) {
		for range 5 {
			start := time.Now()
			transfer(b.queues[0], device, host)
			s.finish()
			best = max(best, float64(size)/1e6/time.Since(start).Seconds())
		}
		return best
	}
	in, out = peak(s.write), peak(s.read)
	return in, out, s.err
}
