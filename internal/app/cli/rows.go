package cli

import (
	"fmt"
	"os"
	"sync"

	"github.com/gompbench/gompbench/internal/app/saved"
	"github.com/gompbench/gompbench/results"
)

// finishedRows are those of a bench so far. They are printed once: at its end, or at a signal.
type finishedRows struct {
	mu      sync.Mutex
	records []results.Record
	folder  *saved.Folder // where they are saved, if anywhere
	print   func([]results.Record) error
}

func (f *finishedRows) begin(folder *saved.Folder, write func([]results.Record) error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.folder, f.print = folder, write
}

func (f *finishedRows) update(records []results.Record) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.records = records
	if f.folder == nil {
		return nil
	}
	all, err := f.folder.Save(records)
	if err == nil {
		f.records = all
	}
	return err
}

// all returns the rows, with any earlier ones that they were added to.
func (f *finishedRows) all() []results.Record {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.records
}

func (f *finishedRows) end() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.flush()
}

// interrupt keeps the lock, so that what fails as the process ends is never taken for a row.
func (f *finishedRows) interrupt() {
	if f.mu.Lock(); f.print != nil {
		fmt.Fprintf(os.Stderr, "\ngompbench: interrupted, with %d rows finished\n", len(f.records))
		_ = f.flush() // the signal is the outcome
	}
}

func (f *finishedRows) flush() error {
	write := f.print
	if f.print = nil; len(f.records) == 0 {
		return nil
	}
	return write(f.records)
}
