package worker

import (
	"runtime"
	"time"

	"github.com/gompbench/gompbench/harness/internal/protocol"
)

// hasHiddenThreads works on the first block, and holds the CPU time of its own thread against
// that of the process, which counts even threads that have ended. A glance may be misled by
// Go's runtime, so a longer look must confirm it.
func (w *worker) hasHiddenThreads(d protocol.Direction) (bool, error) {
	const tolerated = 0.2
	l, err := w.load(d)
	if err != nil {
		return false, err
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	work := l.job(d)
	for _, span := range []time.Duration{5 * time.Millisecond, 150 * time.Millisecond} {
		own, all := threadTime(), cpuTime()
		for start := time.Now(); cpuTime()-all < span && time.Since(start) < 10*span; w.progress.Add(1) {
			if err := work(w.contexts[0], 0, 0); err != nil {
				return false, err
			}
		}
		all, own = cpuTime()-all, threadTime()-own
		// A codec that mostly waits leaves too little time to tell by.
		if all < span/4 || float64(all-own) < tolerated*float64(all) {
			return false, nil
		}
	}
	return true, nil
}
