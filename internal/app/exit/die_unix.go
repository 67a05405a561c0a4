//go:build unix

package exit

import (
	"os"
	"syscall"
	"time"
)

// fatal are the signals that end a C program, and that a user or a scheduler sends to do so.
var fatal = []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGXCPU, syscall.SIGALRM, syscall.SIGUSR1, syscall.SIGUSR2}

func die(s syscall.Signal) {
	restoreDefault(s)
	_ = syscall.Kill(os.Getpid(), s)
	time.Sleep(time.Second) // it is delivered to some thread, soon
	os.Exit(128 + int(s))   // the first process of a container is immune
}
