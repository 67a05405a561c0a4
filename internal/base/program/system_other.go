//go:build !linux

package program

import "os/exec"

// Adopt does nothing here. Only Linux lets a process adopt orphans.
func Adopt() {}

func killAdopted() {}

// Only on Linux is the peak of memory reported.
func runForPeak(cmd *exec.Cmd) (int64, error) { return 0, cmd.Run() }
