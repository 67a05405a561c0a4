package gompresso_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/synth"
)

// bytesAllocated returns the least that f allocates in several calls, because a pool may lose what it holds.
func bytesAllocated(t *testing.T, f func() error) uint64 {
	t.Helper()
	least := uint64(math.MaxUint64)
	for range 10 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if err := f(); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		least = min(least, after.TotalAlloc-before.TotalAlloc)
	}
	return least
}

func TestOneShotCallsOnSmallInputsAllocateLittle(t *testing.T) {
	data := samples.Mixed(2000, 1)
	o := gompresso.Options{Threads: 4096, BlockSize: gompresso.MaxBlockSize}
	packed := compress(t, data, o)
	calls := map[string]func() error{
		"Compress": func() error {
			_, err := gompresso.Compress(nil, data, o)
			return err
		},
		"Writer with a flush": func() error {
			w, _ := gompresso.NewWriter(io.Discard, o)
			_, _ = w.Write(data[:1000]) // Close repeats any error
			_ = w.Flush()
			_, _ = w.Write(data[1000:])
			return w.Close()
		},
	}
	for way, decode := range ways {
		calls[way] = func() error {
			_, err := decode(packed, gompresso.DecoderOptions{Threads: o.Threads})
			return err
		}
	}
	for name, call := range calls {
		if used := bytesAllocated(t, call); used > 24<<10 {
			t.Errorf("%s allocates %d bytes for an input of %d", name, used, len(data))
		}
	}
}

func TestAForgedPayloadSizeGetsNoMemory(t *testing.T) {
	packed := compress(t, nil, gompresso.Options{BlockSize: gompresso.MaxBlockSize})[:18]
	packed = append(packed, 2, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0) // 16 MiB, which do not follow
	used := bytesAllocated(t, func() error {
		if _, err := ways["Reader"](packed, gompresso.DecoderOptions{}); !errors.Is(err, gompresso.ErrTruncated) {
			return errors.Join(errors.New("it is not found truncated"), err)
		}
		return nil
	})
	if used > 256<<10 {
		t.Errorf("%d bytes were allocated", used)
	}
}

func TestCompressDoesNotCopyItsInput(t *testing.T) {
	data, dst := samples.Mixed(256<<10, 1), make([]byte, 0, 300<<10)
	o := gompresso.Options{Level: 1, Threads: 1, BlockSize: len(data)}
	written := bytesAllocated(t, func() error {
		w, _ := gompresso.NewWriter(io.Discard, o)
		_, err := w.Write(data)
		return errors.Join(err, w.Close())
	})
	inPlace := bytesAllocated(t, func() error {
		_, err := gompresso.Compress(dst, data, o)
		return err
	})
	if inPlace+uint64(len(data))*9/10 > written {
		t.Errorf("Compress allocates %d bytes, and a Writer, which must copy, %d", inPlace, written)
	}
}

// A countingSource counts the calls that read it.
type countingSource struct {
	data  *bytes.Reader
	calls atomic.Int64
}

func (c *countingSource) Read(p []byte) (int, error) {
	c.calls.Add(1)
	return c.data.Read(p)
}

func (c *countingSource) ReadAt(p []byte, pos int64) (int, error) {
	c.calls.Add(1)
	return c.data.ReadAt(p, pos)
}

func TestManyTinyStreamsTakeFewReads(t *testing.T) {
	const streams = 2000
	packed := bytes.Repeat(compress(t, []byte("tiny"), gompresso.Options{}), streams)
	source := &countingSource{data: bytes.NewReader(packed)}
	r, _ := gompresso.NewReader(source, gompresso.DecoderOptions{Threads: 4})
	if n, err := r.WriteTo(io.Discard); err != nil || n != 4*streams || source.calls.Load() > 20 {
		t.Errorf("Reader: %d bytes in %d reads, %v", n, source.calls.Load(), err)
	}
	source.calls.Store(0)
	_, err := gompresso.NewReaderAt(source, int64(len(packed)), gompresso.DecoderOptions{})
	if err != nil || source.calls.Load() > 3*streams+2 {
		t.Errorf("ReaderAt: %d reads, %v", source.calls.Load(), err)
	}
}

// countedReaderAt opens packed with a back end that counts the blocks that it decodes.
func countedReaderAt(t *testing.T, packed []byte) (*gompresso.ReaderAt, *countingBackend) {
	t.Helper()
	backend := &countingBackend{Backend: backends()[0]}
	o := gompresso.DecoderOptions{Backend: backend}
	r, err := gompresso.NewReaderAt(bytes.NewReader(packed), int64(len(packed)), o)
	if err != nil {
		t.Fatal(err)
	}
	return r, backend
}

func TestReaderAtDecodesEachBlockOnce(t *testing.T) {
	const blocks, blockSize, places, piece = 32, 4096, 8, 256
	data := samples.Mixed(blocks*blockSize, 1)
	packed := compress(t, data, gompresso.Options{Level: 1, BlockSize: blockSize})
	for _, goroutines := range []int{1, 6} {
		r, backend := countedReaderAt(t, packed)
		var wg sync.WaitGroup
		for range goroutines {
			wg.Go(func() {
				got := make([]byte, piece)
				for i := range len(data) / piece {
					pos := i%places*(len(data)/places) + i/places*piece
					if _, err := r.ReadAt(got, int64(pos)); err != nil || !bytes.Equal(got, data[pos:pos+piece]) {
						t.Errorf("at %d: wrong bytes, or %v", pos, err)
					}
				}
			})
		}
		wg.Wait()
		if n := backend.blocks.Load(); n != blocks {
			t.Errorf("%d goroutines decoded %d blocks of %d", goroutines, n, blocks)
		}
	}
}

func TestReaderAtEvictsTheLeastRecentlyUsedBlock(t *testing.T) {
	const size = 1 << 20
	var packed []byte
	for i := range byte(3) {
		packed = append(packed, compress(t, bytes.Repeat([]byte{i}, size), gompresso.Options{Level: 1})...)
	}
	r, backend := countedReaderAt(t, bytes.Repeat(packed, 23))
	read := func(block int64) {
		var got [1]byte
		if _, err := r.ReadAt(got[:], block*size); err != nil || got[0] != byte(block%3) {
			t.Fatalf("block %d: %v, %v", block, got, err)
		}
	}
	for block := range int64(69) {
		read(block)
		read(0)
	}
	read(1)
	if n := backend.blocks.Load(); n != 70 {
		t.Errorf("%d blocks were decoded, want each of 69 once and block 1 again", n)
	}
}

// docs/gompresso.md states a limit of 256 MiB at the default level, however many threads there are.
func TestAWriterWithManyThreadsStaysWithinItsMemory(t *testing.T) {
	if samples.Race {
		t.Skip("the race detector empties the pools at random")
	}
	part := slices.Concat(synth.Wiki(3<<20, 1), samples.Random(1<<20, 1), numbers(300000))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	w, err := gompresso.NewWriter(io.Discard, gompresso.Options{Threads: 256})
	if err != nil {
		t.Fatal(err)
	}
	for range 25 {
		if _, err := w.Write(part); err != nil {
			t.Fatal(err)
		}
	}
	runtime.GC()
	runtime.ReadMemStats(&after)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	// The command lets garbage grow to a fifth of what is in use.
	if held := int64(after.HeapAlloc) - int64(before.HeapAlloc); held*6/5 > 256<<20 {
		t.Errorf("the Writer holds %d MiB", held>>20)
	}
}
