//go:build !linux

package harness

import "math"

func newSlab(size int) []byte { return make([]byte, size) }

func freeSlab([]byte) {}

// Only on Linux is the peak of memory reported.
func residentPeak() int64 { return 0 }

func containerLimit() float64 { return math.Inf(1) }
