//go:build unix && !linux

package exit

import (
	"os"
	"os/signal"
	"syscall"
)

// restoreDefault exits at once for the signals of which Go's runtime would not die.
func restoreDefault(s syscall.Signal) {
	if s != syscall.SIGINT && s != syscall.SIGTERM && s != syscall.SIGHUP {
		os.Exit(128 + int(s))
	}
	signal.Reset(s)
}
