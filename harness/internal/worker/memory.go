package worker

import (
	"runtime"
	"runtime/debug"
)

// A ledger holds the worker's buffers, and so can tell the codec's memory from them.
type ledger struct {
	slabs            [][]byte
	base, held, peak int64
}

// take returns at least size bytes.
func (l *ledger) take(size int) []byte {
	slab := newSlab(size)
	l.slabs, l.held = append(l.slabs, slab), l.held+int64(len(slab))
	l.peak = max(l.peak, l.held)
	return slab
}

func (l *ledger) giveBack() {
	for _, slab := range l.slabs {
		freeSlab(slab)
	}
	l.slabs, l.held = nil, 0
	debug.FreeOSMemory()
}

// codecPeak returns by how much the process has outgrown its start and its buffers, or 0
// if the system does not say.
func (l *ledger) codecPeak() int64 { return max(residentPeak()-l.base-l.peak, 0) }

// ownAllocation is more than the harness takes from the heap in a sample, besides its threads.
const ownAllocation = 64 << 10

// heapTaken returns the bytes that Go has ever allocated.
func heapTaken() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc)
}
