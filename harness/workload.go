package harness

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/gompbench/gompbench/results"
)

// A workload is the buffers of one direction. Its output has room for several passes
// where there are few blocks, so that threads never write the same one at once.
type workload struct {
	in, out [][]byte
	lengths []int // of what was last written to each block of out
	scratch []byte
	queue   queue
}

// allocate returns blocks of the given sizes, each with the codec's slack to itself, on
// pages that have been touched.
func (w *worker) allocate(sizes []int, copies int) [][]byte {
	slack := w.spec.Adapter().Slack
	room := func(size int) int { return (size + slack + cacheLine - 1) &^ (cacheLine - 1) }
	total := 0
	for _, size := range sizes {
		total += room(size) * copies
	}
	slab := w.memory.take(total)
	scramble(slab)
	blocks := make([][]byte, 0, len(sizes)*copies)
	for _, size := range slices.Repeat(sizes, copies) {
		blocks, slab = append(blocks, slab[:size:size+slack]), slab[room(size):]
	}
	w.progress.Add(1)
	return blocks
}

// scramble overwrites b with a pattern that no input is likely to be.
func scramble(b []byte) {
	for n := copy(b, "\xa5\x3c\x96\x0f\xe1\x5a\xd2"); n < len(b); {
		n += copy(b[n:], b[:min(n, 7<<12)])
	}
}

func (w *worker) release() {
	w.work = [2]*workload{}
	w.memory.giveBack()
}

// load returns the workload of a direction, and first reads it if need be.
func (w *worker) load(d direction) (l *workload, err error) {
	if w.work[d] != nil {
		return w.work[d], nil
	}
	l = new(workload)
	outSizes := w.sizes
	if d == compressing {
		outSizes = make([]int, len(w.sizes))
		for i, size := range w.sizes {
			if outSizes[i] = w.contexts[0].Bound(size); outSizes[i] < 0 || int64(outSizes[i]) > 4*int64(size)+1<<24 {
				return nil, fmt.Errorf("its bound for %d bytes is %d", size, outSizes[i])
			}
		}
		l.scratch = w.allocate(w.sizes[:1], 1)[0]
		err = w.readFile(w.Input, func(io.Reader) ([]int, error) { return w.sizes, nil }, &l.in)
	} else {
		err = w.readFile(w.Stream, w.readLengths, &l.in)
	}
	if err != nil {
		return nil, err
	}
	l.out = w.allocate(outSizes, copiesFor(len(w.sizes), w.Threads))
	l.lengths = make([]int, len(l.out))
	l.queue = queue{blocks: len(l.in), busy: make([]atomic.Bool, len(l.out)), progress: &w.progress}
	w.work[d] = l
	runtime.GC() // now, so that none is due while timing
	return l, nil
}

// copiesFor returns how many passes the output holds.
func copiesFor(blocks, threads int) int {
	if threads == 1 {
		return 1
	}
	return (2*threads + blocks - 1) / blocks
}

func (w *worker) readFile(path string, readSizes func(io.Reader) ([]int, error), blocks *[][]byte) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	r := bufio.NewReader(f)
	sizes, err := readSizes(r)
	if err == nil {
		*blocks = w.allocate(sizes, 1)
	}
	for i := 0; err == nil && i < len(sizes); i++ {
		_, err = io.ReadFull(r, (*blocks)[i])
		w.progress.Add(1)
	}
	if err != nil {
		return fmt.Errorf("reading %s: %w", path, err)
	}
	return nil
}

// A stream's file is the length of each compressed block, and then the blocks.
func (w *worker) readLengths(r io.Reader) ([]int, error) {
	stored, lengths := make([]uint32, len(w.sizes)), make([]int, len(w.sizes))
	err := binary.Read(r, binary.LittleEndian, stored)
	for i, n := range stored {
		lengths[i] = int(n)
	}
	return lengths, err
}

// save compresses the input to the stream's file, and returns the compressed size
// and the time of the pass.
func (w *worker) save(allCores bool) (size int64, pass results.Sample, err error) {
	threads := w.Threads
	if allCores {
		threads = min(runtime.GOMAXPROCS(0), runtime.NumCPU(), len(w.sizes))
		defer w.release()
	} else if w.Lean {
		defer w.release()
	}
	l, err := w.load(compressing)
	if err == nil {
		err = w.needContexts(threads)
	}
	if err == nil && w.onDevice(compressing) {
		if err = w.stage(compressing); err == nil {
			pass, err = w.runOnDevice(1)
		}
	} else if err == nil {
		pass, err = l.queue.run(w.contexts[:threads], 1, l.job(compressing))
	}
	if err != nil {
		return 0, pass, err
	}
	f, err := os.Create(w.Stream)
	if err != nil {
		return 0, pass, err
	}
	out := bufio.NewWriter(f) // it keeps its first error for Flush
	for _, n := range l.lengths[:len(l.in)] {
		_, _ = out.Write(binary.LittleEndian.AppendUint32(out.AvailableBuffer(), uint32(n)))
	}
	for i, n := range l.lengths[:len(l.in)] {
		_, _ = out.Write(l.out[i][:n])
		size += int64(n)
		w.progress.Add(1)
	}
	if size == 0 {
		err = errors.New("it compressed the input to nothing")
	}
	return size, pass, errors.Join(err, out.Flush(), f.Close())
}
