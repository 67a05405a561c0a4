package gompresso

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"sync"

	"github.com/gompbench/gompbench/kernels"
)

// A ReaderAt reads any part of the uncompressed data, and decodes only the blocks
// that hold it. It is safe for concurrent use; each read runs on its caller's thread.
// It keeps up to 64 MiB of the blocks that were read most recently.
type ReaderAt struct {
	r       io.ReaderAt
	options DecoderOptions
	blocks  []indexedBlock
	size    int64
	cache   blockCache
	loaders sync.Pool // of *blockLoader
}

// An indexedBlock is a block's place and size, as computed from the index.
type indexedBlock struct {
	stream            *header
	number            int64
	offset, start     int64 // in the compressed and the uncompressed data
	size, payloadSize int
}

// A blockLoader is the memory that one read needs to load a block.
type blockLoader struct {
	kernel  kernels.Decoder
	encoded []byte
}

// NewReaderAt reads the index of the size compressed bytes of r, which may be several
// streams joined.
func NewReaderAt(r io.ReaderAt, size int64, o DecoderOptions) (*ReaderAt, error) {
	o, err := o.resolve()
	if err != nil {
		return nil, err
	}
	z := &ReaderAt{r: r, options: o}
	if _, err := z.readHeader(0, size); err != nil {
		return nil, &Error{-1, 0, err}
	}
	size, err = z.withoutPadding(size)
	if err != nil {
		return nil, &Error{-1, size, err}
	}
	var streams [][]indexedBlock
	for end := size; end > 0; {
		blocks, start, err := z.readIndex(end)
		if err != nil {
			return nil, &Error{-1, end, err}
		}
		streams, end = append(streams, blocks), start
	}
	slices.Reverse(streams)
	z.blocks = slices.Concat(streams...)
	for i := range z.blocks {
		z.blocks[i].start = z.size
		z.size += int64(z.blocks[i].size)
	}
	if err := o.checkSize(z.size); err != nil {
		return nil, err
	}
	return z, nil
}

// Size returns the length of the uncompressed data.
func (z *ReaderAt) Size() int64 { return z.size }

// ReadAt implements [io.ReaderAt].
func (z *ReaderAt) ReadAt(p []byte, pos int64) (n int, err error) {
	if pos < 0 {
		return 0, fmt.Errorf("cannot read at offset %d: it is negative", pos)
	}
	if pos >= z.size && len(p) > 0 {
		return 0, io.EOF
	} else if len(p) == 0 {
		return 0, nil
	}
	for n < len(p) {
		if pos >= z.size {
			return n, io.EOF
		}
		serial, exact := slices.BinarySearchFunc(z.blocks, pos, func(b indexedBlock, pos int64) int {
			return cmp.Compare(b.start, pos)
		})
		if !exact {
			serial--
		}
		at := &z.blocks[serial]
		load := func(content []byte) error { return z.load(content, serial) }
		copied, err := z.cache.read(p[n:], serial, at.size, int(pos-at.start), load)
		if err != nil {
			return n, err
		}
		n, pos = n+copied, pos+int64(copied)
	}
	return n, nil
}

// load reads a block and decodes it into content, which is of its size.
func (z *ReaderAt) load(content []byte, serial int) error {
	at := z.blocks[serial]
	b := Block{stream: *at.stream, number: at.number, serial: int64(serial), Offset: at.offset}
	c := takeFrom[blockLoader](&z.loaders)
	defer z.loaders.Put(c)
	c.encoded = slices.Grow(c.encoded[:0], blockHeaderSize+at.payloadSize)[:blockHeaderSize+at.payloadSize]
	if err := z.read(c.encoded, at.offset); err != nil {
		return b.fail(err)
	}
	h, err := b.stream.parseBlockHeader(c.encoded)
	if err == nil && (h.size != at.size || h.payloadSize != at.payloadSize) {
		err = corrupt("the block's sizes differ from those in the index")
	}
	if err != nil {
		return b.fail(err)
	}
	b.fill(h, c.encoded[blockHeaderSize:])
	kernel := &c.kernel
	if shared := sharedKernels(z.options.Backend); shared != nil {
		kernel = takeFrom[kernels.Decoder](shared)
		defer shared.Put(kernel)
	}
	if *kernel == nil {
		*kernel = z.options.Backend.NewDecoder()
	}
	return b.decode(content, *kernel, &z.options)
}

func (z *ReaderAt) read(p []byte, offset int64) error {
	n, err := z.r.ReadAt(p, offset)
	switch {
	case err != nil && !atEnd(err):
		return sourceError{err}
	case n == len(p):
		return nil
	case err == nil:
		return sourceError{errBadCount}
	}
	return ErrTruncated
}

// withoutPadding returns where the zeros at the end of the input begin. A stream never ends in a zero byte.
func (z *ReaderAt) withoutPadding(end int64) (int64, error) {
	var piece []byte
	for n := int64(1); end > 0 && isZeros(piece); n = min(2*n, 64<<10, end) {
		piece = slices.Grow(piece[:0], int(n))[:n]
		if err := z.read(piece, end-n); err != nil {
			return end, err
		}
		end -= n - int64(len(bytes.TrimRight(piece, "\x00")))
	}
	return end, nil
}

func (z *ReaderAt) readHeader(offset, end int64) (header, error) {
	b := make([]byte, max(min(headerSize, end-offset), 0))
	if err := z.read(b, offset); err != nil {
		return header{}, err
	}
	return parseHeader(b)
}

// readIndex returns the blocks of the stream that ends at end, and where it starts.
func (z *ReaderAt) readIndex(end int64) (blocks []indexedBlock, start int64, err error) {
	room := end - headerSize - 1 - footerSize // for blocks and their index
	if room < 0 {
		return nil, 0, fmt.Errorf("%w: too short for a stream", ErrTruncated)
	}
	last := make([]byte, footerSize)
	if err := z.read(last, end-footerSize); err != nil {
		return nil, 0, err
	}
	f, ok := parseFooter(last)
	if !ok {
		return nil, 0, fmt.Errorf("%w: no stream ends here", ErrTruncated)
	}
	if f.blocks > uint64(room/(blockHeaderSize+indexEntrySize)) || f.blocks > maxIndexedBlocks {
		return nil, 0, corrupt("the index lists %d blocks, which is too many for this input", f.blocks)
	}
	index := make([]byte, 1+f.blocks*indexEntrySize)
	offset := end - footerSize - int64(len(index))
	if err := z.read(index, offset); err != nil {
		return nil, 0, err
	}
	if index[0] != endOfBlocks || crc32.ChecksumIEEE(index[1:]) != f.indexChecksum {
		return nil, 0, fmt.Errorf("%w of the index", ErrChecksum)
	}

	stream := &header{blockSize: MaxBlockSize}
	blocks = make([]indexedBlock, f.blocks)
	for i := range slices.Backward(blocks) {
		size, payloadSize, err := stream.parseSizes(index[1+i*indexEntrySize:])
		if err != nil {
			return nil, 0, err
		}
		offset -= int64(blockHeaderSize + payloadSize)
		blocks[i] = indexedBlock{stream: stream, number: int64(i), offset: offset, size: size, payloadSize: payloadSize}
	}
	start = offset - headerSize
	if start < 0 {
		return nil, 0, corrupt("the blocks that the index lists do not fit in the input")
	}
	*stream, err = z.readHeader(start, end)
	if fromSource(err) {
		return nil, 0, err
	} else if err != nil {
		return nil, 0, fmt.Errorf("%w: the index does not lead to a valid stream header: %w", ErrCorrupt, err)
	}
	return blocks, start, nil
}

// maxIndexedBlocks limits the blocks per stream that a ReaderAt accepts. With preset Paper's blocks it allows 4 TiB.
const maxIndexedBlocks = 1 << 24
