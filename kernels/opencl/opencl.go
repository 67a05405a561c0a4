// Package opencl runs the paper's GPU kernels on any OpenCL 1.2 device. It loads OpenCL at
// run time, so building needs no SDK. docs/gpu.md says how the kernels map to the paper,
// and on what they have been run.
package opencl

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gompbench/gompbench/kernels"
)

// SpillMRR is the paper's alternative MRR, which only this back end has: unresolved
// back-references wait in device memory, and each round is a kernel.
const SpillMRR kernels.Strategy = "mrr-spill"

// Copy is the way in which a warp copies a group.
type Copy string

// The ways of copying.
const (
	ByLane Copy = "lane" // the paper's: each lane copies its own sequence
	ByWarp Copy = "warp" // neighbouring lanes write neighbouring bytes
)

// Options say how to use a device.
type Options struct {
	// MemoryLimit is the most device memory to use for the caller's blocks, in bytes. 0 means half of it.
	MemoryLimit int64
	// Warn, if set, is told when a kernel variant is given up for a slower one, and when a driver is slow to answer.
	Warn func(error)
	Copy Copy // ByLane if empty
}

// A Backend is a device with the programs built for it. It is a [kernels.Backend], a
// [kernels.Matcher] and a [kernels.Device]. It is safe for concurrent use, though calls take turns.
type Backend struct{ *state }

// state is behind a pointer, which keeps a Backend comparable.
type state struct {
	device   Device
	options  Options
	memory   int64
	decoding gatherer[*decodeRequest]
	matching gatherer[*matchRequest]

	mu       sync.Mutex
	context  handle
	queues   [slots]handle
	forms    []form // the one in use, and those to fall back on
	programs map[variant]*program

	// These are for trials in child processes. See [Isolate].
	isolated  bool
	timeout   time.Duration
	exclusive bool               // the device serves one process at a time
	fatal     map[trialKey]error // the crashes and hangs so far, which are not tried again

	log        io.Writer           // of Diagnose
	edit       func(string) string // the source, in tests
	leastProof int
}

var errClosed = errors.New("the OpenCL back end is closed")

// Open finds the best form of ballot and shuffle that works on a device. Each program is built
// when it is first needed, and is not used until it has passed a self-test.
func Open(d Device, o Options) (*Backend, error) {
	b, err := newBackend(d, o)
	if err == nil {
		err = b.open()
	}
	if err != nil {
		return nil, err
	}
	return b, nil
}

func newBackend(d Device, o Options) (*Backend, error) {
	switch o.Copy = cmp.Or(o.Copy, ByLane); {
	case d.id == 0:
		return nil, fmt.Errorf("%w: the device is not one from Devices or Find", ErrUnavailable)
	case !slices.Contains(copies, o.Copy):
		return nil, fmt.Errorf("copy %q is not one of lane, warp", o.Copy)
	}
	b := &Backend{&state{
		device: d, options: o, memory: d.Memory / 2, forms: formsFor(d.text(clDeviceExtensions), d.text(clDeviceVersion)),
		programs: map[variant]*program{}, fatal: map[trialKey]error{}, edit: strings.Clone, leastProof: leastProof,
	}}
	if o.MemoryLimit > 0 {
		b.memory = min(o.MemoryLimit, d.Memory)
	}
	if isolating.Load() {
		timeout, err := driverTimeout()
		if err != nil {
			return nil, err
		}
		b.isolated, b.timeout = true, timeout
	}
	return b, nil
}

func (b *Backend) open() error {
	if err := b.connect(); err != nil {
		return errors.Join(fmt.Errorf("%s: %w", b.device.Name, err), b.Close())
	}
	if err := b.giveUpForm(b.probe()); err != nil {
		return errors.Join(err, b.Close())
	}
	return nil
}

func (b *Backend) connect() error {
	if b.device.number(clDeviceLittleEndian) == 0 {
		return errors.New("a big-endian device is not supported")
	}
	avoidPoCL7Miscompile(b.device)
	var status int32
	b.context = cl.createContext(0, 1, &b.device.id, 0, 0, &status)
	if slices.Contains(busyStatuses, status) {
		return fmt.Errorf("%w (OpenCL error %d); a card in exclusive-process mode serves one process at a time", ErrBusy, status)
	}
	for i := 0; i < len(b.queues) && status == 0; i++ {
		b.queues[i] = cl.createCommandQueue(b.context, b.device.id, 0, &status)
	}
	return check("opening the device", status)
}

// Close frees the device.
func (b *Backend) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.disconnect()
}

func (b *Backend) disconnect() error {
	for _, p := range b.programs {
		p.release()
	}
	clear(b.programs)
	for _, q := range b.queues {
		if q != 0 {
			cl.releaseQueue(q)
		}
	}
	context := b.context
	if b.context, b.queues = 0, [slots]handle{}; context == 0 {
		return nil
	}
	return check("closing the device", cl.releaseContext(context))
}

// Name returns "opencl" and the form of ballot and shuffle, as in "opencl/sub-group".
func (b *Backend) Name() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return "opencl/" + b.forms[0].name
}

// DeviceName implements [kernels.Device].
func (b *Backend) DeviceName() string { return b.device.Name }

// Width implements [kernels.Device].
func (b *Backend) Width() int { return max(b.device.units, 1) * warpsPerUnit }

// Link measures the peak rates of transfers to and from the device, in MB/s.
func (b *Backend) Link() (in, out float64, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.context == 0 {
		return 0, 0, errClosed
	}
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
