package worker

import (
	"reflect"
	"runtime"
	"runtime/debug"
)

// A ledger holds the worker's buffers, and so can tell the codec's memory from them.
type ledger struct {
	slabs            [][]byte
	tables           []any // the slices of [perBlock]
	base, held, peak int64
}

// start notes what the process holds before the codec runs. It first gives back the garbage of
// decoding the setup, whose pages would otherwise be used again without being seen.
func (l *ledger) start() {
	debug.FreeOSMemory()
	l.base = residentWithFiles()
}

// take returns at least size bytes.
func (l *ledger) take(size int) []byte {
	slab := newSlab(size)
	l.slabs = append(l.slabs, slab)
	l.count(len(slab))
	return slab
}

func (l *ledger) count(size int) {
	l.held += int64(size)
	l.peak = max(l.peak, l.held)
}

// perBlock makes a slice that has an element per block, and counts it as the worker's own. With
// many small files such slices take megabytes. The ledger keeps each for as long as it counts it,
// so that its pages are not used again and counted twice.
func perBlock[T any](l *ledger, blocks int) []T {
	l.count(blocks * int(reflect.TypeFor[T]().Size()))
	table := make([]T, blocks)
	l.tables = append(l.tables, table)
	return table
}

func (l *ledger) giveBack() {
	for _, slab := range l.slabs {
		freeSlab(slab)
	}
	l.slabs, l.tables, l.held = nil, nil, 0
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
