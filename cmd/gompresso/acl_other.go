//go:build unix && !linux

package main

import "os"

// copyACL knows only Linux's access lists.
func copyACL(_, _ *os.File, _ bool) bool { return true }
