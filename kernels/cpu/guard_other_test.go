//go:build !unix

package cpu_test

import "testing"

// guarded has no guard pages on this system.
func guarded(_ testing.TB, size int) []byte { return make([]byte, size) }
