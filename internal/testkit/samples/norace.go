//go:build !race

package samples

// Race reports whether the race detector is on.
const Race = false
