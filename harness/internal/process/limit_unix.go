//go:build unix

package process

import "syscall"

// MostWorkers returns how many workers may run at once without passing the limit on open files.
func MostWorkers() int {
	// Each has two pipes and a handle. The rest is for the inputs, and for a worker that is starting.
	const perWorker, reserved = 3, 20
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit) != nil {
		return unlimited
	}
	return max((int(min(limit.Cur, perWorker*unlimited))-reserved)/perWorker, 1)
}

const unlimited = 1 << 20
