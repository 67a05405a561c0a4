package worker

import (
	"reflect"
	"runtime"
	"runtime/debug"
)

// A memoryLedger accounts for the worker's own buffers, so that they can be subtracted from the memory of the
// process. What remains is the codec's.
type memoryLedger struct {
	slabs      [][]byte
	tables     []any // the slices of [perBlock]
	base       int64 // the memory of the process before the codec was made
	held, peak int64 // the bytes of the buffers now, and at most
}

// start notes what the process holds before the codec runs. It first gives back the garbage of
// decoding the setup, whose pages would otherwise be used again without being seen.
func (l *memoryLedger) start() {
	debug.FreeOSMemory()
	l.base = residentWithFiles()
}

// take returns at least size bytes.
func (l *memoryLedger) take(size int) []byte {
	slab := newSlab(size)
	l.slabs = append(l.slabs, slab)
	l.count(len(slab))
	return slab
}

func (l *memoryLedger) count(size int) {
	l.held += int64(size)
	l.peak = max(l.peak, l.held)
}

// perBlock makes a slice that has an element per block, and counts it as the worker's own. With
// many small files such slices take megabytes. The ledger keeps each for as long as it counts it,
// so that its pages are not used again and counted twice.
func perBlock[T any](l *memoryLedger, blocks int) []T {
	l.count(blocks * int(reflect.TypeFor[T]().Size()))
	table := make([]T, blocks)
	l.tables = append(l.tables, table)
	return table
}

func (l *memoryLedger) giveBack() {
	for _, slab := range l.slabs {
		freeSlab(slab)
	}
	l.slabs, l.tables, l.held = nil, nil, 0
	debug.FreeOSMemory()
}

// codecPeak returns the peak memory of the process, less its memory at the start and the worker's buffers.
// It returns 0 if the system does not report the peak.
func (l *memoryLedger) codecPeak() int64 { return max(residentPeak()-l.base-l.peak, 0) }

// ownAllocation is more than the harness takes from the heap in a sample, besides its threads.
const ownAllocation = 64 << 10

// heapTaken returns the bytes that Go has ever allocated.
func heapTaken() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc)
}
