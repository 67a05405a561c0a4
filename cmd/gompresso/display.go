package main

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/gompbench/gompbench/internal/base/progress"
	"github.com/gompbench/gompbench/internal/base/table"
)

// A display shows the progress of all inputs as one. Without a meter it shows nothing.
type display struct{ meter *progress.Meter }

func (s *settings) newDisplay(args []string) display {
	if s.quiet || !progress.IsTerminal(os.Stderr) {
		return display{}
	}
	// Progress would mix with the data on a terminal, or with the output of a later command in a pipeline.
	out, err := os.Stdout.Stat()
	pipeOrTerminal := err != nil || out.Mode()&fs.ModeNamedPipe != 0 || progress.IsTerminal(os.Stdout)
	if pipeOrTerminal && slices.ContainsFunc(args, s.toStdout) {
		return display{}
	}
	return display{progress.NewBytes(os.Stderr, "", 0, totalSize(args))}
}

// totalSize returns -1 unless each argument is a file of known size.
func totalSize(args []string) (total int64) {
	for _, path := range args {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err != nil || !info.Mode().IsRegular() {
			return -1
		}
		total += info.Size()
	}
	if total == 0 { // files in /proc report a size of 0
		return -1
	}
	return total
}

// follow counts what is read from an input, until stop is called.
func (d display) follow(in *input) (stop func()) {
	if d.meter == nil || progress.IsTerminal(in.file) {
		return func() {}
	}
	d.meter.Describe(table.Printable(filepath.Base(in.name)))
	tap := &meterTap{meter: d.meter}
	in.Reader, in.clear = io.TeeReader(in.Reader, tap), tap.stop
	return tap.stop
}

// A meterTap counts bytes on a meter until it is stopped. It has a lock because a Reader may read on another
// goroutine, and a read that had stalled may return after its file has failed.
type meterTap struct {
	mu    sync.Mutex
	meter *progress.Meter
}

func (t *meterTap) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.meter == nil {
		return len(p), nil
	}
	return t.meter.Write(p)
}

// stop takes the progress off the terminal.
func (t *meterTap) stop() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.meter != nil {
		t.meter.Clear()
		t.meter = nil
	}
}
