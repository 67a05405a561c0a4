// Gompresso compresses and decompresses .gpz files, with the habits of gzip.
package main

import (
	"errors"
	"fmt"
	"os"
	"syscall"

	"github.com/gompbench/gompbench/internal/base/atomicfile"
)

// errReported means that the cause has been printed already.
var errReported = errors.New("some files failed")

func main() {
	atomicfile.ExitOnSignal(func() {})
	switch err := newCommand().Execute(); {
	case err == nil:
	case errors.Is(err, syscall.EPIPE): // the reader has all that it wants
		os.Exit(128 + int(syscall.SIGPIPE))
	case errors.Is(err, errReported):
		os.Exit(1)
	default:
		warn(err)
		os.Exit(1)
	}
}

func warn(err error) { fmt.Fprintln(os.Stderr, "gompresso:", err) }
