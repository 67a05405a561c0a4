package gompresso

import (
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/cpu"
)

// A Reader decompresses one stream, or several joined. It returns no byte of a block
// before the block has been checked, and every valid block before a damaged one. Its
// memory is a few blocks per thread. The zero value has the default options, and
// needs [Reader.Reset].
//
// A Reader reads ahead in order to decode in parallel, but returns the whole blocks that it has even if the source
// pauses. For that it may call the source's Read on another goroutine, one call at a time; it never does so with one
// thread, or for a regular file or a reader of package bytes or strings. An error, Close and Reset wait up to 0.1 s for
// that call. If the source stalls for longer, the goroutine ends when the call returns, and its bytes are dropped.
type Reader struct {
	options DecoderOptions
	jobs    *decodePipeline
	input   *readAhead
	scanner scanner
	started int        // the capacity of the out buffers of the jobs in the pipeline
	owned   int        // the same, of all jobs
	pause   bool       // read no further until the pipeline is empty
	pauses  int        // how often pausesHere has said yes
	current *decodeJob // holds ready
	ready   []byte     // decoded, and not yet returned
	scanErr error      // follows the blocks in the pipeline
	err     error
}

type decodeJob struct {
	block        Block
	payload, out []byte
	err          error
}

type decodePipeline = pipeline[decodeJob, kernels.Decoder]

// newDecodePipeline returns a pipeline that decodes each job's block into its out.
func newDecodePipeline(o DecoderOptions) *decodePipeline {
	return newPipeline(parallelism(o.Threads, o.Backend), func(j *decodeJob, kernel *kernels.Decoder) {
		if *kernel == nil {
			*kernel = o.Backend.NewDecoder()
		}
		j.err = j.block.decode(j.out, *kernel, &o)
	})
}

var (
	cpuBackends = cpu.Backends()
	cpuKernels  = make([]sync.Pool, len(cpuBackends)) // of *kernels.Decoder, for each of cpuBackends
)

// sharedKernels returns the pool of a CPU back end's idle decoders, or nil for any other back end.
func sharedKernels(backend kernels.Backend) *sync.Pool {
	if i := slices.Index(cpuBackends, backend); i >= 0 {
		return &cpuKernels[i]
	}
	return nil
}

// NewReader returns a Reader of r. It reads nothing yet, so the only errors are those
// of the options.
func NewReader(r io.Reader, o DecoderOptions) (*Reader, error) {
	o, err := o.resolve()
	if err != nil {
		return nil, err
	}
	z := &Reader{options: o, jobs: newDecodePipeline(o), input: new(readAhead)}
	z.jobs.shared = sharedKernels(o.Backend)
	z.Reset(r)
	return z, nil
}

// prepare gives the zero value its defaults.
func (z *Reader) prepare() {
	if z.jobs == nil {
		fresh, _ := NewReader(nil, DecoderOptions{}) // the defaults are valid
		*z = *fresh
	}
}

// Reset makes z read r instead, with the same options and buffers.
func (z *Reader) Reset(r io.Reader) {
	z.prepare()
	z.stop(nil)
	z.input.reset(r)
	*z = Reader{
		options: z.options,
		jobs:    z.jobs,
		input:   z.input,
		owned:   z.owned,
		scanner: scanner{small: z.scanner.small},
	}
	if r != nil {
		z.scanner.reader = z.input
	}
}

// stop ends all work on the input, and makes err the result of later reads.
func (z *Reader) stop(err error) {
	z.jobs.drain()
	z.jobs.release()
	z.input.reset(nil)
	z.ready, z.err = nil, err
}

// Close waits for the blocks in progress. It does not close the underlying reader.
func (z *Reader) Close() error {
	z.prepare()
	z.stop(ErrClosed)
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
			n, z.ready = n+int64(written), nil
			if err != nil {
				z.stop(sourceError{err}) // it may be io.EOF, which a later Read must not return
				return n, err
			}
		}
		z.advance()
	}
	return n, ignoreEnd(z.err)
}

// advance sets ready to the next block, or else sets err.
func (z *Reader) advance() {
	z.prepare()
	if z.err != nil {
		return
	}
	// Blocks of mixed sizes can leave every job with a large buffer. Drop one if they add up to too much.
	if j := z.current; j != nil && z.owned > maxBytesInFlight+MaxBlockSize {
		z.owned -= cap(j.out)
		j.block, j.payload, j.out = Block{}, nil, nil
	}
	for z.scanErr == nil && (z.jobs.busy == 0 || z.hasRoom() && z.awaitInput()) {
		z.scanErr = z.startBlock()
	}
	if z.jobs.busy == 0 {
		z.stop(z.scanErr)
		return
	}
	z.current = z.jobs.oldest()
	z.started -= cap(z.current.out)
	z.ready = z.current.out
	if z.current.err != nil {
		z.stop(z.current.err)
	}
}

// hasRoom reports whether another block may join those in the pipeline.
func (z *Reader) hasRoom() bool {
	withinMemory := z.jobs.busy < 2 || z.started+z.scanner.stream.blockSize <= maxBytesInFlight
	return !z.pause && !z.jobs.full() && withinMemory
}

// awaitInput reports whether the scanner can take a step without waiting for the source. It reads in the background
// until that is so, or until the oldest block is decoded.
func (z *Reader) awaitInput() bool {
	for {
		need, known := z.scanner.stepSize(z.input.buffered())
		have := len(z.input.buffered())
		switch {
		case known && need <= have || z.input.err != nil || z.input.neverWaits():
			return true
		case !known || z.jobs.oldestEndsBefore(z.input.startRead()):
			return false
		}
		z.input.finishRead()
		if len(z.input.buffered()) == have && z.input.err == nil {
			return false // the scanner deals with a source that makes no progress
		}
	}
}

func (z *Reader) startBlock() error {
	z.pause = false
	j := z.jobs.nextJob()
	var err error
	j.block, err = z.scanner.step(&j.payload)
	if errors.Is(err, errStreamEnd) {
		z.pause = z.jobs.busy > 0 && z.pausesHere(0)
		return nil
	} else if err != nil {
		return err
	}
	if err := z.options.checkSize(z.scanner.info.Size); err != nil {
		return j.block.fail(err)
	}
	z.owned -= cap(j.out)
	j.out = slices.Grow(j.out[:0], j.block.Size)[:j.block.Size]
	z.owned += cap(j.out)
	z.started += cap(j.out)
	z.pause = j.block.Size < j.block.stream.blockSize && z.pausesHere(endSize(z.scanner.blocks))
	z.jobs.start(z.pause)
	return nil
}

// pausesHere decides whether to stop reading ahead after a short block or the end of a stream. Most inputs end at
// such a place, and pausing lets their last block be decoded without a goroutine. So the Reader pauses unless more
// than rest bytes are buffered, or it has paused twice already. rest is the number of bytes that the stream has left
// if it ends here.
func (z *Reader) pausesHere(rest int64) bool {
	const mostPauses = 2
	have := int64(len(z.input.buffered()))
	if have > rest || z.pauses == mostPauses || have == 0 && z.input.neverWaits() {
		return false
	}
	z.pauses++
	return true
}
