package gompresso

import (
	"fmt"
	"math"
	"slices"

	"github.com/gompbench/gompbench/internal/base/overlap"
)

// Compress compresses src and appends the result to dst. No function of this package changes src: if src overlaps
// the spare capacity of dst, the result goes to new memory.
func Compress(dst, src []byte, o Options) ([]byte, error) {
	w, err := NewWriter(nil, o)
	if err != nil {
		return dst, err
	}
	defer w.jobs.release()
	return (&Encoder{writer: *w}).encode(dst, src)
}

// Decompress decompresses src and appends the result to dst. See [Decoder.Decode].
func Decompress(dst, src []byte, o DecoderOptions) ([]byte, error) {
	d, err := NewDecoder(o)
	if err != nil {
		return dst, err
	}
	d.jobs.shared = sharedKernels(d.options.Backend)
	defer d.jobs.release()
	return d.Decode(dst, src)
}

// An Encoder compresses one slice after another with the same buffers. It is not safe
// for concurrent use. The zero value has the default options.
type Encoder struct {
	writer Writer
	out    appender
}

type appender []byte

func (a *appender) Write(p []byte) (int, error) {
	*a = append(*a, p...)
	return len(p), nil
}

// NewEncoder returns an Encoder, or an error if an option is out of range. It refuses a Matcher, because a device
// can fail and Encode returns no error.
func NewEncoder(o Options) (*Encoder, error) {
	if o.Matcher != nil {
		return nil, fmt.Errorf("%w: an Encoder cannot use a Matcher; use Compress or a Writer", ErrOption)
	}
	w, err := NewWriter(nil, o)
	if err != nil {
		return nil, err
	}
	w.jobs.shared = nil // an Encoder keeps its own tables
	return &Encoder{writer: *w}, nil
}

// Bound returns the largest output that Encode can produce for an input of the given size.
func (e *Encoder) Bound(size int) int {
	e.writer.prepare()
	blocks := (size + e.writer.options.BlockSize - 1) / e.writer.options.BlockSize
	return headerSize + size + blocks*(blockHeaderSize+indexEntrySize) + 1 + footerSize
}

// Encode compresses src and appends the result to dst.
func (e *Encoder) Encode(dst, src []byte) []byte {
	dst, _ = e.encode(dst, src) // only a Matcher could fail
	return dst
}

func (e *Encoder) encode(dst, src []byte) ([]byte, error) {
	e.out = overlap.Output(dst, src)
	defer func() { e.out = nil }()
	e.writer.Reset(&e.out)
	e.writer.writeWhole(src)
	if err := e.writer.finish(); err != nil {
		return dst, err
	}
	return e.out, nil
}

// A Decoder decompresses one slice after another with the same buffers. It is not safe
// for concurrent use. The zero value has the default options.
type Decoder struct {
	options DecoderOptions
	jobs    *decodePipeline
	scanner scanner
	blocks  []Block
}

// NewDecoder returns a Decoder, or an error if an option is out of range.
func NewDecoder(o DecoderOptions) (*Decoder, error) {
	o, err := o.resolve()
	if err != nil {
		return nil, err
	}
	return &Decoder{options: o, jobs: newDecodePipeline(o)}, nil
}

// Decode decompresses src and appends the result to dst. It allocates nothing if dst has enough capacity. If src is
// damaged, it appends the valid blocks before the damage and returns an error. If the output would exceed MaxSize,
// it appends nothing.
func (d *Decoder) Decode(dst, src []byte) ([]byte, error) {
	if d.jobs == nil {
		fresh, _ := NewDecoder(DecoderOptions{}) // the defaults are valid
		*d = *fresh
	}
	dst, d.scanner = overlap.Output(dst, src), scanner{data: src}
	blocks, scanErr := d.scanner.appendAll(d.blocks[:0])
	d.blocks, d.scanner.data = blocks, nil
	defer clear(blocks)
	left := d.scanner.info.Size
	if err := d.options.checkSize(left); err != nil {
		return dst, err
	}
	if left > int64(math.MaxInt-len(dst)) {
		return dst, fmt.Errorf("%w of a slice", ErrTooLarge)
	}
	for len(blocks) > 0 {
		// Sizes in headers are cheap to forge, so memory is granted only in
		// proportion to the input and to what has really been decoded.
		credit := max(16*int64(len(src)), d.scanner.info.Size-left, int64(blocks[0].Size))
		if cap(dst)-len(dst) < blocks[0].Size {
			dst = slices.Grow(dst, int(min(left, credit)))
		}
		before := len(dst)
		var err error
		dst, blocks, err = d.fill(dst, blocks)
		if err != nil {
			return dst, err
		}
		left -= int64(len(dst) - before)
	}
	return dst, scanErr
}

// fill decodes as many blocks as dst has the capacity for, and returns the rest.
func (d *Decoder) fill(dst []byte, blocks []Block) ([]byte, []Block, error) {
	for end := len(dst); ; {
		for len(blocks) > 0 && !d.jobs.full() && blocks[0].Size <= cap(dst)-end {
			j := d.jobs.nextJob()
			j.block, j.out = blocks[0], dst[end:end+blocks[0].Size]
			blocks, end = blocks[1:], end+len(j.out)
			d.jobs.start(len(blocks) == 0)
		}
		if d.jobs.busy == 0 {
			return dst, blocks, nil
		}
		j := d.jobs.oldest()
		size, err := len(j.out), j.err
		*j = decodeJob{}
		if err != nil {
			d.jobs.drain()
			return dst, nil, err
		}
		dst = dst[:len(dst)+size]
	}
}
