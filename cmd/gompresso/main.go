// Gompresso compresses and decompresses .gpz files, with the habits of gzip.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/gompbench/gompbench/internal/app/exit"
	"github.com/gompbench/gompbench/internal/base/atomicfile"
	"github.com/gompbench/gompbench/kernels/opencl"
)

// errReported means that the cause has been printed already.
var errReported = errors.New("some files failed")

func main() {
	opencl.Isolate()
	exit.OnSignal(atomicfile.Abandon)
	// The heap is a few large buffers, which cost little to collect, and which it would double otherwise.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20)
	}
	err := newCommand().Execute()
	// Some file systems report a failed write only now.
	if closing := os.Stdout.Close(); err == nil {
		err = closing
	}
	exit.After(err, func(err error) {
		if !errors.Is(err, errReported) {
			warn(err)
		}
	})
}

func warn(err error) { fmt.Fprintln(os.Stderr, "gompresso:", err) }
