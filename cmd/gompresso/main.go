// Gompresso compresses and decompresses .gpz files, with the habits of gzip.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/gompbench/gompbench/internal/app/exit"
	"github.com/gompbench/gompbench/internal/base/atomicfile"
)

// errReported means that the cause has been printed already.
var errReported = errors.New("some files failed")

func main() {
	exit.OnSignal(atomicfile.Abandon)
	exit.After(newCommand().Execute(), func(err error) {
		if !errors.Is(err, errReported) {
			warn(err)
		}
	})
}

func warn(err error) { fmt.Fprintln(os.Stderr, "gompresso:", err) }
