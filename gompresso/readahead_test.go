package gompresso_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels"
)

// These tests run under package synctest: its clock moves only when all goroutines wait, and a goroutine that waits
// for ever fails the test.

// An overlapBackend counts the blocks that start while another is being decoded.
type overlapBackend struct {
	kernels.Backend
	running, overlaps atomic.Int64
}

func (o *overlapBackend) NewDecoder() kernels.Decoder { return o }

func (o *overlapBackend) Decode(dst []byte, b kernels.Block, s kernels.Strategy) error {
	if o.running.Add(1) > 1 {
		o.overlaps.Add(1)
	}
	defer o.running.Add(-1)
	time.Sleep(time.Millisecond)
	return o.Backend.NewDecoder().Decode(dst, b, s)
}

// shortBlocks returns n copies of part as joined streams of two block sizes, and as one stream with flushes.
// Each is in the pieces in which it was written.
func shortBlocks(t *testing.T, part []byte, n int) map[string][][]byte {
	t.Helper()
	var joined, flushed [][]byte
	var out bytes.Buffer
	w, _ := gompresso.NewWriter(&out, gompresso.Options{Level: 1})
	for i := range n {
		joined = append(joined, compress(t, part, gompresso.Options{Level: 1, BlockSize: 1 << (20 + i%2)}))
		_, err := w.Write(part)
		if err := errors.Join(err, w.Flush()); err != nil {
			t.Fatal(err)
		}
		flushed = append(flushed, bytes.Clone(out.Next(out.Len())))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return map[string][][]byte{"joined": joined, "flushed": append(flushed, out.Bytes())}
}

func TestShortBlocksAreDecodedInParallel(t *testing.T) {
	const blocks = 30
	for _, size := range []int{300, 100_000} {
		part := samples.Random(size, 1)
		for layout, pieces := range shortBlocks(t, part, blocks) {
			var readers []io.Reader
			for _, piece := range pieces {
				readers = append(readers, bytes.NewReader(piece))
			}
			for kind, source := range map[string]io.Reader{
				"memory":    bytes.NewReader(slices.Concat(pieces...)),
				"unknown":   struct{ io.Reader }{bytes.NewReader(slices.Concat(pieces...))},
				"in pieces": io.MultiReader(readers...),
			} {
				synctest.Test(t, func(t *testing.T) {
					backend := &overlapBackend{Backend: backends()[0]}
					r, _ := gompresso.NewReader(source, gompresso.DecoderOptions{Threads: 8, Backend: backend})
					got, err := io.ReadAll(r)
					n := backend.overlaps.Load()
					if err != nil || !bytes.Equal(got, bytes.Repeat(part, blocks)) || n < blocks/2 {
						t.Errorf("%s, %s, %d bytes: %d overlaps, %v", layout, kind, size, n, err)
					}
				})
			}
		}
	}
}

func TestWholeBlocksAreReturnedAtAPauseAnywhere(t *testing.T) {
	part := samples.Random(64, 1)
	data := bytes.Repeat(part, 6)
	layouts := shortBlocks(t, part, 6)
	layouts["full blocks"] = [][]byte{compress(t, data, gompresso.Options{BlockSize: len(part)})}
	for layout, pieces := range layouts {
		packed := slices.Concat(pieces...)
		for pause := range len(packed) {
			whole, _ := gompresso.Blocks(packed[:pause]) // with the blocks comes the error that it is truncated
			synctest.Test(t, func(t *testing.T) {
				pr, pw := io.Pipe()
				resume := make(chan struct{})
				go func() {
					for piece := range slices.Chunk(packed[:pause], 1+pause%150) {
						_, _ = pw.Write(piece)
					}
					<-resume
					_, _ = pw.Write(packed[pause:])
					_ = pw.Close()
				}()
				r, _ := gompresso.NewReader(pr, gompresso.DecoderOptions{Threads: 4})
				before := make([]byte, len(whole)*len(part))
				_, err := io.ReadFull(r, before)
				close(resume)
				after, laterErr := io.ReadAll(r)
				if err != nil || laterErr != nil || !bytes.Equal(slices.Concat(before, after), data) {
					t.Errorf("%s, paused at %d: wrong bytes, or %v, %v", layout, pause, err, laterErr)
				}
			})
		}
	}
}

func TestAStalledSourceHoldsUpNeitherAnErrorNorReset(t *testing.T) {
	data := samples.Random(300, 1)
	packed := compress(t, data, gompresso.Options{BlockSize: 100})
	damaged := bytes.Clone(packed[:260])
	damaged[200]++
	synctest.Test(t, func(t *testing.T) {
		pr, pw := io.Pipe()
		defer pw.Close() // which must end the last goroutine
		r, _ := gompresso.NewReader(io.MultiReader(bytes.NewReader(damaged), pr), gompresso.DecoderOptions{Threads: 4})
		if got, err := io.ReadAll(r); !errors.Is(err, gompresso.ErrChecksum) || !bytes.Equal(got, data[:100]) {
			t.Errorf("%d bytes, %v", len(got), err)
		}
		r.Reset(bytes.NewReader(packed))
		if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, data) {
			t.Errorf("after Reset: %d bytes, %v", len(got), err)
		}
	})
}
