package gompresso

import "github.com/gompbench/gompbench/kernels"

// header returns the header of a stream written with resolved options.
func (o Options) header() header {
	h := header{checksums: !o.NoChecksum, de: o.Strategy == DE, blockSize: o.BlockSize, window: o.Window, version: 1}
	if o.Window > MaxWindow {
		h.version = wideVersion
	}
	return h
}

// A Block is one compressed block of a stream.
type Block struct {
	kernels.Block
	Size   int   // uncompressed
	Offset int64 // of its header in the input

	stream   header
	checksum uint32
	number   int64 // in its stream
	serial   int64 // in the whole input
}

// decode fills dst, which is b.Size long, and checks it.
func (b *Block) decode(dst []byte, kernel kernels.Decoder, s Strategy) error {
	if err := kernel.Decode(dst, b.Block, s); err != nil {
		return b.fail(fromKernel(err))
	}
	if b.stream.checksum(dst, b.number) != b.checksum {
		return b.fail(ErrChecksum)
	}
	return nil
}

func (b *Block) fail(err error) error { return &Error{b.serial, b.Offset, err} }

// fill sets what a block's header and payload say.
func (b *Block) fill(h blockHeader, payload []byte) {
	b.Block, b.Size, b.checksum = kernels.Block{Coding: h.coding, DE: b.stream.de, Payload: payload}, h.size, h.checksum
}
