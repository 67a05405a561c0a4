// Package worker is the process that runs one codec on one input, at its parent's requests.
//
// worker.go serves the requests. workload.go loads the buffers and saves the compressed stream,
// sample.go takes and verifies a sample, and queue.go hands its blocks to threads. device.go does
// the same on a device, count.go counts on the simulated warp, and threads.go looks for a codec's
// own threads. program.go serves a codec that is a program.
// The other files account for memory and CPU time.
package worker

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/harness/internal/protocol"
	"github.com/gompbench/gompbench/internal/base/dynlib"
	"github.com/gompbench/gompbench/internal/base/program"
)

// ServeIfAsked returns at once, unless this process was started as a worker: then it
// serves its parent, and exits.
func ServeIfAsked() {
	if os.Getenv(protocol.WorkerVariable) == "" {
		return
	}
	_ = os.Unsetenv(protocol.WorkerVariable) // a program that it starts may be gompbench itself
	// Ctrl-C reaches the whole process group. If it ended a worker, the parent would report a crash.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	requests := make(chan protocol.Request)
	go func() {
		for in := json.NewDecoder(os.Stdin); ; {
			var r protocol.Request
			if in.Decode(&r) != nil {
				program.Abandon(os.Stdout)
				close(requests)
				time.Sleep(protocol.ExitGrace)
				os.Exit(0)
			}
			requests <- r
		}
	}()
	w := &worker{reader: bufio.NewReaderSize(nil, 128<<10)}
	go w.sendHeartbeats()
	for req := range requests {
		var r protocol.Reply
		if err := guard(func() error { return w.serve(req, &r) }); err != nil {
			r = protocol.Reply{Err: fmt.Sprintf("%.4000s", err), Busy: errors.Is(err, codecs.ErrBusy)}
		}
		send(r)
	}
	for _, c := range w.contexts {
		if closer, ok := c.(io.Closer); ok {
			_ = closer.Close() // the case is over
		}
	}
	os.Exit(0)
}

func send(r protocol.Reply) {
	text, _ := json.Marshal(r) // a Reply holds only types that JSON can encode
	fmt.Printf("\n%s%s\n", protocol.ReplyMark, text)
}

// guard turns a codec's panic into an error.
func guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panicked: %v", cause)
		}
	}()
	return f()
}

// A worker measures one case.
type worker struct {
	protocol.Setup
	spec     codecs.Spec
	contexts []codecs.Codec
	sizes    []int        // of the input's blocks
	progress atomic.Int64 // grows while work gets done

	work   [2]*workload  // by direction, once loaded
	reader *bufio.Reader // of the input, for verifying
	warm   [2]bool       // by direction: whether the codec has run
	// timedBlocks, if set, limits compression to the first blocks. It must be set before they are loaded.
	timedBlocks int
	// repeats, if set, is the number of copies of the input that a device decompresses together. They are
	// large, so the worker then holds no buffer between samples.
	repeats int
	memory  memoryLedger
	staged  staged
}

// sendHeartbeats tells the parent that blocks are being finished, so that a slow codec is not taken for a hung one.
func (w *worker) sendHeartbeats() {
	var seen int64
	for range time.Tick(250 * time.Millisecond) {
		if now := w.progress.Load(); now != seen {
			seen = now
			send(protocol.Reply{Working: true})
		}
	}
}

func (w *worker) serve(req protocol.Request, r *protocol.Reply) (err error) {
	switch req.Op {
	case protocol.Open:
		err = w.open(*req.Setup)
		if err == nil {
			r.Identity, r.Files = protocol.Identity(w.spec.Adapter()), w.spec.Files()
		}
	case protocol.Watch:
		r.HiddenThreads, err = w.hasHiddenThreads(req.Direction)
	case protocol.Link:
		err = w.describeDevice(r)
	case protocol.Probe:
		err = w.probe(r)
	case protocol.Yield:
		return w.yield()
	case protocol.Check:
		if err := w.parse(*req.Setup); err != nil {
			return err
		}
		kit := codecs.Checks()
		i := slices.IndexFunc(kit, func(c codecs.Check) bool { return c.Name == req.Check })
		return kit[i].Run(w.spec, int(w.Size))
	case protocol.Save:
		err = w.save(req.AllCores, r)
	case protocol.Count:
		r.Counts, r.PartCounts, err = w.count()
	case protocol.Limit:
		w.timedBlocks = req.Blocks
	case protocol.Repeat:
		w.release()
		w.repeats = req.Copies
	case protocol.Load:
		err = w.warmUp(req.Direction)
	case protocol.Ready:
		err = w.ready(req.Direction, req.Passes, req.Warm)
	case protocol.Run:
		r.Sample, err = w.run(req.Direction, req.Passes)
	case protocol.Verify:
		err = w.verify(req.Direction)
		if w.Command == nil {
			r.PeakMemory = w.memory.codecPeak()
		}
		if w.ReloadsBuffers || w.repeats > 0 {
			w.release()
		}
		r.Resident = resident()
	}
	return err
}

func (w *worker) parse(s protocol.Setup) (err error) {
	dynlib.UnbufferStdout()
	for _, path := range s.Plugins {
		if err := codecs.LoadPlugin(path); err != nil {
			return err
		}
	}
	if s.Command != nil {
		if err := addCommand(*s.Command); err != nil {
			return err
		}
	}
	w.Setup = s
	w.spec, err = codecs.Parse(s.Spec)
	return err
}

func (w *worker) open(s protocol.Setup) error {
	if err := w.parse(s); err != nil {
		return err
	}
	if w.Size <= 0 || w.Threads <= 0 {
		return fmt.Errorf("a case has %d input bytes and %d threads; it needs at least 1 of each", w.Size, w.Threads)
	}
	w.sizes = protocol.Blocks(w.Size, w.Files, w.spec.Traits().Block)
	w.memory.start()
	return w.needContexts(w.Threads)
}

func (w *worker) needContexts(n int) error {
	for len(w.contexts) < n {
		c, err := w.spec.New()
		if err != nil {
			return err
		}
		w.contexts = append(w.contexts, c)
	}
	return nil
}
