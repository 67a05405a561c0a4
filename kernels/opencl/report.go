package opencl

import (
	"errors"
	"fmt"
	"io"
	"runtime"
)

// Diagnose builds and tests every program on a device, and writes what a bug report needs.
// It fails if the device cannot be used.
func Diagnose(w io.Writer, d Device) error {
	b, err := newBackend(d, Options{})
	if err != nil {
		return err
	}
	b.log = w
	b.logf("device %d: %s\nplatform: %s\ndriver: %s\nversion: %s\nhost: %s/%s", d.Index, d.Name, d.Platform, d.Driver, d.text(clDeviceVersion), runtime.GOOS, runtime.GOARCH)
	b.logf("type: %s, shares the host's memory: %v, compute units: %d, memory: %d MiB, largest allocation: %d MiB",
		d.Type, d.Integrated, d.units, d.Memory>>20, d.MaxAllocation>>20)
	b.logf("extensions: %s", d.text(clDeviceExtensions))
	for _, f := range b.forms {
		b.logf("worth a try: the %v, as %s", f, f.why)
	}
	if err := b.open(); err != nil {
		return err
	}
	b.logf("self-test of the %v: ok", b.forms[0])
	for _, v := range variants() {
		if err := b.withFallBack(v, func() error { return b.verify(v) }); err != nil {
			b.logf("self-test of %v: FAILED", v)
			return errors.Join(err, b.Close())
		}
		b.logf("self-test of %v: ok", v)
	}
	b.logf("chosen: the %v, which is the first to pass; build logs that are not shown are empty", b.forms[0])
	return b.Close()
}

func (b *Backend) logf(format string, args ...any) {
	if b.log != nil {
		fmt.Fprintf(b.log, format+"\n", args...)
	}
}
