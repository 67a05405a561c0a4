// Package exit ends a command as a shell expects, and only once it has cleaned up.
package exit

import (
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// ending is locked for good by whichever ends the process first: its work, or a signal.
var ending sync.Mutex

// patience is how long cleaning up may take. It could wait for ever to write to a full pipe.
const patience = 10 * time.Second

// OnSignal makes the signals that end a command call cleanUp first. The process then dies of
// the signal, so that a shell's loop stops too. Those that are
// ignored, as under nohup, stay so. A closed pipe becomes an error of the write, for [After].
func OnSignal(cleanUp func()) {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	caught := make(chan os.Signal, 2)
	for _, s := range fatal {
		if !signal.Ignored(s) {
			signal.Notify(caught, s)
		}
	}
	go func() {
		first := <-caught
		ending.Lock()
		cleaned := make(chan struct{})
		go func() {
			cleanUp()
			close(cleaned)
		}()
		select {
		case <-cleaned:
		case <-time.After(patience):
		}
		die(first.(syscall.Signal))
	}()
}

// After ends the process with the status that goes with the outcome of its work. It calls
// report for an error, unless that is a closed pipe, of which it dies in silence.
func After(err error, report func(error)) {
	ending.Lock()
	switch {
	case err == nil:
		os.Exit(0)
	case errors.Is(err, syscall.EPIPE):
		die(syscall.SIGPIPE)
	}
	report(err)
	os.Exit(1)
}
