package gompresso

import (
	"bytes"
	"io"
	"io/fs"
	"slices"
	"strings"
	"time"
)

// A readAhead buffers the source of a Reader. It can make one call of the source's Read on another goroutine, so that
// the Reader can return the blocks that it has while the source pauses.
type readAhead struct {
	source io.Reader
	buffer []byte // buffer[start:] has been read from the source and not passed on
	start  int
	piece  int   // the least room that the source is offered; it grows while the source fills it
	err    error // follows the buffered bytes

	pending *backgroundRead // while it is set, its goroutine owns the spare capacity of buffer

	examined, immediate bool // see neverWaits
}

// A backgroundRead is one call of the source's Read. Its results are valid once done is closed.
type backgroundRead struct {
	n    int
	err  error
	done chan struct{}
}

const (
	firstPiece   = 4 << 10
	largestPiece = 64 << 10

	// readGrace is how long a Reader that stops waits for a background read to return.
	readGrace = 100 * time.Millisecond
)

func (r *readAhead) buffered() []byte { return r.buffer[r.start:] }

// neverWaits reports whether the source is memory or a regular file, so that all its input is there already.
func (r *readAhead) neverWaits() bool {
	if !r.examined {
		r.examined = true
		switch source := r.source.(type) {
		case *bytes.Reader, *bytes.Buffer, *strings.Reader, *io.SectionReader:
			r.immediate = true
		case fs.File:
			info, err := source.Stat()
			r.immediate = err == nil && info.Mode().IsRegular()
		}
	}
	return r.immediate
}

// Read calls the source at most once, and only if nothing is buffered.
func (r *readAhead) Read(p []byte) (int, error) {
	switch {
	case len(r.buffered()) > 0 || r.err != nil:
	case r.pending != nil:
		r.finishRead()
	case len(p) >= largestPiece:
		return r.source.Read(p)
	default:
		r.accept(r.source.Read(r.makeRoom()))
	}
	n := copy(p, r.buffered())
	r.start += n
	if len(r.buffered()) > 0 {
		return n, nil
	}
	return n, r.err
}

// makeRoom returns the free end of the buffer, which has room for a piece or more.
func (r *readAhead) makeRoom() []byte {
	r.piece = max(r.piece, firstPiece)
	if r.start >= len(r.buffered()) { // so no more is moved than has been passed on
		r.buffer, r.start = append(r.buffer[:0], r.buffered()...), 0
	}
	r.buffer = slices.Grow(r.buffer, r.piece)
	return r.buffer[len(r.buffer):cap(r.buffer)]
}

// accept records the results of a read into the free end of the buffer.
func (r *readAhead) accept(n int, err error) {
	if n < 0 || n > cap(r.buffer)-len(r.buffer) {
		n, err = 0, errBadCount
	}
	r.buffer, r.err = r.buffer[:len(r.buffer)+n], err
	if n >= r.piece {
		r.piece = min(4*r.piece, largestPiece)
	}
}

// startRead starts a background read unless one is pending, and returns a channel that is closed when it ends.
func (r *readAhead) startRead() <-chan struct{} {
	if r.pending == nil {
		read, source, room := &backgroundRead{done: make(chan struct{})}, r.source, r.makeRoom()
		r.pending = read
		go func() {
			read.n, read.err = source.Read(room)
			close(read.done)
		}()
	}
	return r.pending.done
}

// finishRead waits for the pending read, and adds its bytes to the buffered ones.
func (r *readAhead) finishRead() {
	<-r.pending.done
	r.accept(r.pending.n, r.pending.err)
	r.pending = nil
}

// reset drops what is buffered and turns to another source. A Read cannot be interrupted, so if the old source has
// stalled in one, that call keeps the old buffer, and its goroutine ends when the call returns.
func (r *readAhead) reset(source io.Reader) {
	if r.pending != nil {
		select {
		case <-r.pending.done:
		case <-time.After(readGrace):
			r.buffer = nil
		}
	}
	*r = readAhead{source: source, buffer: r.buffer[:0], piece: r.piece}
}
