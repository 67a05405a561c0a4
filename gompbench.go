// Package gompbench is the gompbench command, for a module that adds codecs of its own:
// register them with package codecs, and call [Main].
package gompbench

import (
	"embed"

	"github.com/gompbench/gompbench/internal/app/cli"
)

// The report shows this code in place of the paper's pseudocode.
//
//go:embed kernels/warp/strategies.go gompresso/internal/lz77/exhaustive.go gompresso/internal/lz77/lz77.go
var sources embed.FS

// Main runs the command line, and exits. Each case is measured by starting the program again,
// so whatever precedes the call runs each time, and must register the same codecs.
func Main() {
	cli.IsolateDrivers()
	cli.Main(sources)
}
