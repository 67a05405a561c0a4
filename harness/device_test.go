package harness

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/gompbench/gompbench/codecs"
)

// An exclusive is a mock device that serves one process at a time: the one that made the folder $DEVICE.
type exclusive struct {
	mockCodec
	held bool
}

func registerExclusive() {
	codecs.Register(codecs.Adapter{
		Name: "test.exclusive",
		New:  func(codecs.Spec) (codecs.Codec, error) { return new(exclusive), nil },
		Describe: func(_ codecs.Spec, t *codecs.Traits) error {
			t.Device, t.DeviceType = "a file", "other"
			return nil
		},
	})
}

func (e *exclusive) Link() (in, out float64, kernel string, err error) {
	if !e.held && os.Mkdir(os.Getenv("DEVICE"), 0o777) != nil {
		return 0, 0, "", codecs.ErrBusy
	}
	e.held = true
	return 1, 1, "", nil
}

func (e *exclusive) Yield() error {
	if !e.held {
		return nil
	}
	e.held = false
	return os.Remove(os.Getenv("DEVICE"))
}

// Close frees the device, as the system does when a process ends.
func (e *exclusive) Close() error { return e.Yield() }

func (*exclusive) DecompressAll(_, _ [][]byte, _ int) (time.Duration, error) {
	return 0, errors.New("it was not staged")
}

func (e *exclusive) Stage(dst, src [][]byte) (run func(int) time.Duration, finish func() error, err error) {
	_, _, _, err = e.Link()
	run = func(passes int) time.Duration {
		elapsed := time.Duration(passes) * time.Millisecond
		time.Sleep(elapsed)
		return elapsed
	}
	return run, func() error {
		for i := range dst {
			copy(dst[i], src[i])
		}
		return nil
	}, err
}

func TestCasesTakeTurnsAtAnExclusiveDevice(t *testing.T) {
	t.Setenv("DEVICE", filepath.Join(t.TempDir(), "held"))
	h := Harness{Dir: t.TempDir()}
	cases := casesOf(t, 1, "test.exclusive", "lz4", "test.exclusive:block=9000", "test.exclusive:block=20000")
	for _, r := range h.Measure(cases, brief, nil) {
		if !r.OK() || len(r.Decompress.Samples) != brief.Samples {
			t.Errorf("%s: %s", r.Codec, r.Status)
		}
	}
}
