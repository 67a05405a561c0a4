package gompresso

import (
	"io"
	"slices"
	"sync"
)

// A Writer compresses what is written to it as one stream. Its memory is a few
// blocks per thread, and 8 bytes per block for the index. The zero value has the default options,
// and needs [Writer.Reset].
type Writer struct {
	w              io.Writer
	options        Options
	jobs           *pipeline[encodeJob, blockEncoder]
	filling        *encodeJob // the block that is being written, if any
	blocks         int64
	opened, closed bool
	expectFull     bool // the last block was full, so the next is likely to be
	index          []byte
	framing        []byte // the header or the end
	err            error
}

type encodeJob struct {
	content, encoded []byte
	borrowed         []byte // the caller's own bytes, used instead of content to avoid a copy
	number           int64
	err              error // of a device
}

// blockEncoders holds the *blockEncoder values that no Writer is using.
var blockEncoders sync.Pool

// NewWriter returns a Writer to w. The stream is complete only after [Writer.Close].
func NewWriter(w io.Writer, o Options) (*Writer, error) {
	o, err := o.Resolve()
	if err != nil {
		return nil, err
	}
	// Each thread needs scratch memory of several blocks' size. The pipeline holds two blocks per thread, so threads
	// past this number would have no work and only take memory.
	threads := min(o.Threads, max(maxBytesInFlight/o.BlockSize/2, 2))
	jobs := newPipeline(parallelism(threads, o.Matcher), func(j *encodeJob, e *blockEncoder) {
		content := j.content
		if j.borrowed != nil {
			content, j.borrowed = j.borrowed, nil
		}
		j.encoded, j.err = e.appendBlock(j.encoded[:0], content, j.number, o)
	})
	jobs.fit(o.BlockSize)
	jobs.shared = &blockEncoders
	return &Writer{w: w, options: o, jobs: jobs}, nil
}

// prepare gives the zero value its defaults.
func (z *Writer) prepare() {
	if z.jobs == nil {
		fresh, _ := NewWriter(nil, Options{}) // the defaults are valid
		*z = *fresh
	}
}

// Reset drops what has not been written out and begins a new stream to w, with the
// same options and buffers.
func (z *Writer) Reset(w io.Writer) {
	z.prepare()
	z.jobs.drain()
	*z = Writer{w: w, options: z.options, jobs: z.jobs, index: z.index[:0], framing: z.framing}
}

// Write implements [io.Writer].
func (z *Writer) Write(p []byte) (n int, err error) {
	z.prepare()
	for z.err == nil && n < len(p) {
		if z.filling != nil && len(z.filling.content) == z.options.BlockSize {
			z.startBlock(false)
			z.expectFull = true
			continue
		}
		if z.filling == nil {
			z.filling = z.jobs.nextJob()
			z.filling.content = z.filling.content[:0]
			if z.expectFull {
				z.filling.content = slices.Grow(z.filling.content, z.options.BlockSize)
			}
		}
		more := min(len(p)-n, z.options.BlockSize-len(z.filling.content))
		z.filling.content = append(z.filling.content, p[n:n+more]...)
		n += more
	}
	return n, z.err
}

// writeWhole compresses the whole content of a stream without copying it. The content must not change before finish
// returns.
func (z *Writer) writeWhole(content []byte) {
	for len(content) > 0 && z.err == nil {
		size := min(len(content), z.options.BlockSize)
		z.filling = z.jobs.nextJob()
		z.filling.borrowed, content = content[:size:size], content[size:]
		z.startBlock(len(content) == 0)
	}
}

// Flush ends the block and writes out all that has been written, so that a [Reader]
// can return it without waiting for more.
func (z *Writer) Flush() error {
	// The Reader of earlier releases waits for more after a full block, so the last one must be short.
	if z.err == nil && z.filling != nil && len(z.filling.content) == z.options.BlockSize {
		last := z.filling.content[z.options.BlockSize-1]
		z.filling.content = z.filling.content[:z.options.BlockSize-1]
		z.startBlock(false)
		if _, err := z.Write([]byte{last}); err != nil {
			return err
		}
	}
	z.finishBlocks()
	z.expectFull = false
	return z.err
}

// Close ends the stream. It does not close the underlying writer.
func (z *Writer) Close() error {
	err := z.finish()
	z.jobs.release()
	return err
}

// finish ends the stream, and keeps the threads' tables for the next.
func (z *Writer) finish() error {
	if z.closed {
		return nil
	}
	z.finishBlocks()
	z.framing = appendEnd(z.framing[:0], z.index)
	z.emit(z.framing)
	if z.err != nil {
		return z.err
	}
	z.err, z.closed = ErrClosed, true
	return nil
}

// startBlock hands the block to a thread, and makes room for the next.
func (z *Writer) startBlock(last bool) {
	z.filling.number, z.filling = z.blocks, nil
	z.blocks++
	z.jobs.start(last)
	if z.jobs.full() {
		z.emitOldest()
	}
}

func (z *Writer) finishBlocks() {
	z.prepare()
	if z.err == nil && z.filling != nil {
		z.startBlock(true)
	}
	z.open()
	for z.jobs.busy > 0 {
		z.emitOldest()
	}
}

func (z *Writer) open() {
	if !z.opened {
		z.opened, z.framing = true, z.options.header().appendTo(z.framing[:0])
		z.emit(z.framing)
	}
}

func (z *Writer) emitOldest() {
	j := z.jobs.oldest()
	if j.err != nil {
		z.err = j.err
		z.jobs.drain()
		return
	}
	z.index = append(z.index, indexEntry(j.encoded)...)
	z.open()
	z.emit(j.encoded)
}

func (z *Writer) emit(b []byte) {
	if z.err == nil {
		_, z.err = writeAll(z.w, b)
		if z.err != nil {
			z.jobs.drain()
		}
	}
}
