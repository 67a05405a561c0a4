package harness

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
	"github.com/gompbench/gompbench/internal/base/dynlib"
)

// exitGrace is how long a worker whose parent has gone waits for a busy codec.
const exitGrace = 500 * time.Millisecond

// ServeIfWorker returns at once, unless this process was started as a worker: then it
// serves its parent, and exits.
func ServeIfWorker() {
	if os.Getenv(workerVariable) == "" {
		return
	}
	// A Ctrl-C reaches the whole group. If it ended a worker, that would pass for a crash.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	requests := make(chan request)
	go func() {
		for in := json.NewDecoder(os.Stdin); ; {
			var r request
			if in.Decode(&r) != nil {
				close(requests)
				time.Sleep(exitGrace)
				os.Exit(0)
			}
			requests <- r
		}
	}()
	w := &worker{reader: bufio.NewReaderSize(nil, 128<<10)}
	go w.showLife()
	for req := range requests {
		var r reply
		if err := guard(func() error { return w.serve(req, &r) }); err != nil {
			r = reply{Err: fmt.Sprintf("%.4000s", err), Busy: errors.Is(err, codecs.ErrBusy)}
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

func send(r reply) {
	text, _ := json.Marshal(r) // it has no value that JSON lacks
	fmt.Printf("\n%s%s\n", replyMark, text)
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
	setup
	spec     codecs.Spec
	contexts []codecs.Codec
	sizes    []int        // of the input's blocks
	progress atomic.Int64 // grows while work gets done

	work   [2]*workload  // by direction, once loaded
	reader *bufio.Reader // of the input, for verifying
	memory ledger
	staged staged
}

func (w *worker) showLife() {
	var seen int64
	for range time.Tick(250 * time.Millisecond) {
		if now := w.progress.Load(); now != seen {
			seen = now
			send(reply{Working: true})
		}
	}
}

func (w *worker) serve(req request, r *reply) (err error) {
	switch req.Op {
	case opOpen:
		if err = w.open(*req.Setup); err == nil {
			r.Identity = identity(w.spec.Adapter())
		}
	case opWatch:
		r.HiddenThreads, err = w.hasHiddenThreads(req.Direction)
	case opLink:
		if device, ok := w.contexts[0].(codecs.Batcher); ok {
			r.LinkIn, r.LinkOut, r.Kernel, err = device.Link()
		}
	case opYield:
		return w.yield()
	case opCheck:
		if err := w.parse(*req.Setup); err != nil {
			return err
		}
		kit := codecs.Checks()
		return kit[slices.IndexFunc(kit, func(c codecs.Check) bool { return c.Name == req.Check })].Run(w.spec, int(w.Size))
	case opSave:
		r.Size, r.Sample, err = w.save(req.AllCores)
	case opCount:
		r.Counts, err = w.count()
	case opReady:
		err = w.ready(req.Direction, req.Passes)
	case opRun:
		r.Sample, err = w.run(req.Direction, req.Passes)
	case opVerify:
		err = w.verify(req.Direction)
		r.PeakMemory = w.memory.codecPeak()
		if w.Lean {
			w.release()
		}
		r.Resident = resident()
	}
	return err
}

func (w *worker) parse(s setup) (err error) {
	dynlib.UnbufferStdout()
	for _, path := range s.Plugins {
		if err := codecs.LoadPlugin(path); err != nil {
			return err
		}
	}
	w.setup = s
	w.spec, err = codecs.Parse(s.Spec)
	return err
}

func (w *worker) open(s setup) error {
	if err := w.parse(s); err != nil {
		return err
	}
	if w.Size <= 0 || w.Threads <= 0 {
		return errors.New("a case needs an input and a thread")
	}
	for left, block := w.Size, int64(w.spec.Traits().Block); left > 0; left -= block {
		w.sizes = append(w.sizes, int(min(left, block)))
	}
	w.memory.base = residentPeak()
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
