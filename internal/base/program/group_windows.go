package program

import (
	"os"
	"syscall"
	"time"
)

func ownGroup(bool) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// killGroup reaches only the program itself on Windows.
func killGroup(pid int) {
	if p, err := os.FindProcess(pid); err == nil {
		_ = p.Kill() // it may be gone
		_ = p.Release()
	}
}

func awaitGroup(int, *time.Duration) bool { return true }
