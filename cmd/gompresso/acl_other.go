//go:build unix && !linux

package main

import "os"

// copyACL does nothing here: only Linux's access control lists are supported.
func copyACL(_, _ *os.File, _ bool) bool { return true }
