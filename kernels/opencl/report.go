package opencl

import (
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/gompbench/gompbench/kernels/opencl/internal/cl"
)

// Diagnose builds and tests every program on a device, and writes what a bug report needs.
// It fails if the device cannot be used.
func Diagnose(w io.Writer, d Device) error {
	b, err := newBackend(d, Options{})
	if err != nil {
		return err
	}
	b.log = w
	b.logf("device %d: %s", d.Index, d.Name)
	b.logf("platform: %s", d.Platform)
	b.logf("driver: %s", d.Driver)
	b.logf("version: %s", d.text(cl.DeviceVersion))
	b.logf("host: %s/%s", runtime.GOOS, runtime.GOARCH)
	b.logf("type: %s, shares the host's memory: %v, compute units: %d, memory: %d MiB, largest allocation: %d MiB",
		d.Type, d.Integrated, d.units, d.Memory>>20, d.MaxAllocation>>20)
	b.logf("extensions: %s", d.text(cl.DeviceExtensions))
	for _, v := range b.variants {
		b.logf("candidate: the %v, because %s", v, v.why)
	}
	if err := b.open(); err != nil {
		return err
	}
	b.logf("self-test of the %v: ok", b.variants[0])
	for _, key := range programKeys() {
		if err := b.withFallBack(key, func() error { return b.verify(key) }); err != nil {
			b.logf("self-test of %v: FAILED", key)
			return errors.Join(err, b.Close())
		}
		b.logf("self-test of %v: ok", key)
	}
	b.logf("chosen: the %v, which was the first to pass (empty build logs are not shown)", b.variants[0])
	return b.Close()
}

func (b *Backend) logf(format string, args ...any) {
	if b.log != nil {
		fmt.Fprintf(b.log, format+"\n", args...)
	}
}
