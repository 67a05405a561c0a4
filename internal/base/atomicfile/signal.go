package atomicfile

import (
	"os"
	"os/signal"
	"syscall"
)

// ExitOnSignal makes an interrupt, a hang-up or a termination remove the unfinished
// files, call farewell, and end the process with the status that a shell would report.
// A closed pipe becomes an error of the write. Signals that are ignored, as under
// nohup, stay so.
func ExitOnSignal(farewell func()) {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(caught, s)
		}
	}
	go func() {
		number, _ := (<-caught).(syscall.Signal)
		Abandon()
		farewell()
		os.Exit(128 + int(number))
	}()
}
