package worker

import (
	"errors"
	"time"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/harness/internal/protocol"
	"github.com/gompbench/gompbench/results"
)

// onDevice reports whether the codec does this direction on a device, all blocks at once.
func (w *worker) onDevice(d protocol.Direction) bool {
	if d == protocol.Compressing {
		_, can := w.contexts[0].(codecs.BatchCompressor)
		return can && w.spec.Traits().CompressesOnDevice
	}
	_, can := w.contexts[0].(codecs.Batcher)
	return can
}

// staged is a device's next sample. run returns the time that counts, and finish completes the output.
type staged struct {
	run    func(passes int) (time.Duration, error)
	finish func() error
}

// stage does what it can of a device's work before the timing and the metering start.
func (w *worker) stage(d protocol.Direction) error {
	l, codec := w.work[d], w.contexts[0]
	out := l.out[:len(l.in)]
	w.staged.finish = func() error { return nil }
	if d == protocol.Compressing {
		device := codec.(codecs.BatchCompressor)
		w.staged.run = func(passes int) (_ time.Duration, err error) {
			start := time.Now()
			for i := 0; i < passes && err == nil; i++ {
				err = device.CompressAll(out, l.in, l.lengths)
				w.progress.Add(1)
			}
			return time.Since(start), err
		}
		return device.CompressAll(out[:1], [][]byte{l.in[0][:1]}, l.lengths) // it opens the device
	}
	stager, ok := codec.(codecs.Stager)
	if !ok {
		w.staged.run = func(passes int) (time.Duration, error) {
			return codec.(codecs.Batcher).DecompressAll(out, l.in, passes)
		}
		return nil
	}
	run, finish, err := stager.Stage(out, l.in)
	w.staged = staged{func(passes int) (time.Duration, error) { return run(passes), nil }, finish}
	return err
}

func (w *worker) warmDevice(d protocol.Direction) error {
	if err := w.stage(d); err != nil {
		return err
	}
	if _, err := w.staged.run(1); err != nil {
		return err
	}
	return w.staged.finish()
}

func (w *worker) runOnDevice(passes int) (s results.Sample, err error) {
	var elapsed time.Duration
	s = timed(passes, func() { elapsed, err = w.staged.run(passes) })
	s.Seconds, s.Span = max(elapsed, time.Nanosecond).Seconds(), s.Seconds
	s.CPUSeconds *= s.Seconds / s.Span
	return s, err
}

func (w *worker) yield() (err error) {
	for _, c := range w.contexts {
		if holder, ok := c.(codecs.Yielder); ok {
			err = errors.Join(err, holder.Yield())
		}
	}
	return err
}
