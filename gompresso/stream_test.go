package gompresso_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"go.uber.org/goleak"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels"
)

func TestWriterInPiecesAndAfterReset(t *testing.T) {
	data := samples.Mixed(50000, 1)
	o := gompresso.Options{BlockSize: 4096, Threads: 3}
	w, _ := gompresso.NewWriter(io.Discard, o)
	if _, err := w.Write(data); err != nil {
		t.Fatal(err)
	}
	for _, piece := range []int{1, 4096, 9999} {
		var out bytes.Buffer
		w.Reset(&out)
		for p := range slices.Chunk(data, piece) {
			if n, err := w.Write(p); n != len(p) || err != nil {
				t.Fatal(n, err)
			}
		}
		if err := errors.Join(w.Close(), w.Close()); err != nil || !bytes.Equal(out.Bytes(), compress(t, data, o)) {
			t.Errorf("pieces of %d: other bytes, or %v", piece, err)
		}
	}
	if _, err := w.Write(data); !errors.Is(err, gompresso.ErrClosed) {
		t.Errorf("Write after Close: %v", err)
	}
}

func TestJoinedStreams(t *testing.T) {
	var data, packed []byte
	for i, o := range variants(gompresso.Options{}) {
		o.BlockSize = 500 << (i % 3)
		part := samples.Mixed(i%4*1700, uint64(i))
		data, packed = append(data, part...), append(packed, compress(t, part, o)...)
	}
	r, _ := gompresso.NewReader(nil, gompresso.DecoderOptions{Threads: 3})
	for range 2 {
		r.Reset(iotest.OneByteReader(bytes.NewReader(packed)))
		if err := iotest.TestReader(r, data); err != nil {
			t.Fatal(err)
		}
	}
	info := r.Info()
	if info.Streams != 8 || info.Size != int64(len(data)) || info.CompressedSize != int64(len(packed)) {
		t.Errorf("%+v", info)
	}
	at, err := gompresso.NewReaderAt(bytes.NewReader(packed), int64(len(packed)), gompresso.DecoderOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			if err := iotest.TestReader(io.NewSectionReader(at, 0, at.Size()), data); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
}

// The writer waits for each message to be read, so a Reader that read ahead would hang.
func TestFlushReachesTheReader(t *testing.T) {
	pr, pw := io.Pipe()
	sizes, received := []int{10, 100, 300, 1, 250}, make(chan struct{})
	go func() {
		w, _ := gompresso.NewWriter(pw, gompresso.Options{BlockSize: 100, Threads: 4})
		for _, n := range sizes {
			_, err := w.Write(samples.Mixed(n, 1))
			err = errors.Join(err, w.Flush())
			if err != nil {
				t.Error(err)
			}
			<-received
		}
		pw.CloseWithError(w.Close())
	}()
	r, _ := gompresso.NewReader(pr, gompresso.DecoderOptions{Threads: 4})
	for _, n := range sizes {
		got := make([]byte, n)
		if _, err := io.ReadFull(r, got); err != nil || !bytes.Equal(got, samples.Mixed(n, 1)) {
			t.Fatal(n, err)
		}
		received <- struct{}{}
	}
	if n, err := io.Copy(io.Discard, r); n != 0 || err != nil {
		t.Error(n, err)
	}
}

var errDisk = errors.New("disk fault")

type failingWriter struct{ room int }

func (w *failingWriter) Write(p []byte) (int, error) {
	w.room -= len(p)
	if w.room < 0 {
		return 0, errDisk
	}
	return len(p), nil
}

func TestFaultsAreReportedAndLeaveNoGoroutine(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	data := samples.Mixed(100000, 1)
	o := gompresso.Options{BlockSize: 2000, Threads: 4}
	packed := compress(t, data, o)
	for _, room := range []int{0, 5000, len(packed) - 1} {
		w, _ := gompresso.NewWriter(&failingWriter{room}, o)
		_, _ = w.Write(data)
		if err := w.Close(); !errors.Is(err, errDisk) {
			t.Errorf("Writer with room for %d: %v", room, err)
		}
		source := io.MultiReader(bytes.NewReader(packed[:room]), iotest.ErrReader(errDisk))
		r, _ := gompresso.NewReader(source, gompresso.DecoderOptions{Threads: 4})
		if _, err := io.ReadAll(r); !errors.Is(err, errDisk) {
			t.Errorf("Reader failing after %d: %v", room, err)
		}
		r.Reset(bytes.NewReader(packed))
		if _, err := r.WriteTo(&failingWriter{room}); !errors.Is(err, errDisk) {
			t.Errorf("WriteTo with room for %d: %v", room, err)
		}
		r.Reset(bytes.NewReader(packed))
		if _, err := io.CopyN(io.Discard, r, 5000); err != nil || r.Close() != nil {
			t.Error(err)
		}
		if _, err := r.Read(make([]byte, 1)); !errors.Is(err, gompresso.ErrClosed) {
			t.Errorf("Read after Close: %v", err)
		}
	}
}

// countingBackend counts the blocks that it decodes.
type countingBackend struct {
	kernels.Backend
	blocks atomic.Int64
}

func (c *countingBackend) NewDecoder() kernels.Decoder { return c }

func (c *countingBackend) Decode(dst []byte, b kernels.Block, s kernels.Strategy) error {
	c.blocks.Add(1)
	return c.Backend.NewDecoder().Decode(dst, b, s)
}

func TestReadAtDecodesOnlyWhatItNeeds(t *testing.T) {
	data := samples.Mixed(1<<19, 1)
	packed := compress(t, data, gompresso.Options{BlockSize: 8 << 10})
	for pos, want := range map[int64]int64{0: 1, 4096: 1, 4097: 2, 1<<19 - 4096: 1} {
		backend := &countingBackend{Backend: backends()[0]}
		o := gompresso.DecoderOptions{Backend: backend}
		r, err := gompresso.NewReaderAt(bytes.NewReader(packed), int64(len(packed)), o)
		if err != nil {
			t.Fatal(err)
		}
		got := make([]byte, 4096)
		_, err = r.ReadAt(got, pos)
		if err != nil || !bytes.Equal(got, data[pos:pos+4096]) || backend.blocks.Load() != want {
			t.Errorf("at %d: %d blocks, want %d; %v", pos, backend.blocks.Load(), want, err)
		}
	}
}
