package gompresso

import (
	"errors"
	"io"
	"slices"

	"github.com/gompbench/gompbench/kernels"
)

// A Reader decompresses one stream, or several joined. It returns no byte of a block
// before the block has been checked, and every sound block before a damaged one. Its
// memory is a few blocks a thread. The zero value has the default options, and needs [Reader.Reset].
type Reader struct {
	options   DecoderOptions
	jobs      *decodePipeline
	scanner   scanner
	blockSize int    // that jobs is fitted to
	pause     bool   // read no further until the pipeline is empty
	ready     []byte // decoded, and not yet returned
	scanErr   error  // follows the blocks in the pipeline
	err       error
}

type decodeJob struct {
	block        Block
	payload, out []byte
	err          error
}

type decodePipeline = pipeline[decodeJob, kernels.Decoder]

// newDecodePipeline returns a pipeline that decodes each job's block into its out.
func newDecodePipeline(o DecoderOptions) *decodePipeline {
	return newPipeline(width(o.Threads, o.Backend), func(j *decodeJob, kernel *kernels.Decoder) {
		if *kernel == nil {
			*kernel = o.Backend.NewDecoder()
		}
		j.err = j.block.decode(j.out, *kernel, &o)
	})
}

// NewReader returns a Reader of r. It reads nothing yet, so the only errors are those
// of the options.
func NewReader(r io.Reader, o DecoderOptions) (*Reader, error) {
	o, err := o.resolve()
	if err != nil {
		return nil, err
	}
	return &Reader{options: o, jobs: newDecodePipeline(o), scanner: scanner{source: source{reader: r}}}, nil
}

// prepare gives the zero value its defaults.
func (z *Reader) prepare() {
	if z.jobs == nil {
		fresh, _ := NewReader(nil, DecoderOptions{}) // they are in range
		*z = *fresh
	}
}

// Reset makes z read r instead, with the same options and buffers.
func (z *Reader) Reset(r io.Reader) {
	z.prepare()
	z.jobs.drain()
	*z = Reader{options: z.options, jobs: z.jobs, scanner: scanner{source: source{reader: r}, small: z.scanner.small}}
}

// Close waits for the blocks in progress. It does not close the underlying reader.
func (z *Reader) Close() error {
	z.prepare()
	z.jobs.drain()
	z.ready, z.err = nil, ErrClosed
	return nil
}

// Info describes the input that has been read, which after [io.EOF] is all of it.
func (z *Reader) Info() Info { return z.scanner.info }

// Read implements [io.Reader].
func (z *Reader) Read(p []byte) (int, error) {
	if len(z.ready) == 0 && len(p) > 0 {
		z.advance()
	}
	n := copy(p, z.ready)
	z.ready = z.ready[n:]
	if errors.Is(z.err, errEnd) {
		return n, io.EOF
	}
	return n, z.err
}

// WriteTo implements [io.WriterTo], which saves [io.Copy] a copy.
func (z *Reader) WriteTo(w io.Writer) (n int64, err error) {
	for z.err == nil {
		if len(z.ready) > 0 {
			written, err := writeAll(w, z.ready)
			if n, z.ready = n+int64(written), nil; err != nil {
				z.jobs.drain()
				z.err = sourceError{err} // it may be io.EOF, which a later Read must not return
				return n, err
			}
		}
		z.advance()
	}
	return n, ignoreEnd(z.err)
}

// advance sets ready to the next block, or else sets err.
func (z *Reader) advance() {
	if z.prepare(); z.err != nil {
		return
	}
	for z.scanErr == nil && !z.jobs.full() && (!z.pause || z.jobs.busy == 0) {
		z.scanErr = z.startBlock()
	}
	if z.jobs.busy == 0 {
		z.err = z.scanErr
		return
	}
	if j := z.jobs.oldest(); j.err == nil {
		z.ready = j.out
	} else {
		z.err = j.err
		z.jobs.drain()
	}
}

func (z *Reader) startBlock() error {
	if size := z.scanner.stream.blockSize; z.scanner.inStream && size != z.blockSize {
		z.blockSize = size
		z.jobs.fit(size)
	}
	j := z.jobs.vacant()
	var err error
	if j.block, err = z.scanner.step(&j.payload); errors.Is(err, errStreamEnd) {
		z.pause = true // another stream may never come
		return nil
	} else if err != nil {
		return err
	}
	if err := z.options.checkSize(z.scanner.info.Size); err != nil {
		return j.block.fail(err)
	}
	// After a short block the writer may be waiting for an answer to what it flushed,
	// and after a new block size the ring is due to be fitted.
	z.pause = j.block.Size < z.blockSize || j.block.stream.blockSize != z.blockSize
	j.out = slices.Grow(j.out[:0], j.block.Size)[:j.block.Size]
	z.jobs.start(j.block.Size < j.block.stream.blockSize)
	return nil
}
