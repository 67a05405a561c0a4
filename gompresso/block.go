package gompresso

import (
	"github.com/gompbench/gompbench/gompresso/internal/lz77"
	"github.com/gompbench/gompbench/gompresso/internal/payload"
	"github.com/gompbench/gompbench/kernels"
)

// header returns the header of a stream written with resolved options.
func (o Options) header() header {
	return header{checksums: !o.NoChecksum, de: o.Strategy == DE, blockSize: o.BlockSize, window: o.Window}
}

// A blockEncoder is one thread's memory for compressing.
type blockEncoder struct {
	parser  lz77.Parser
	payload payload.Encoder
}

// appendBlock appends the header and the payload of a block, which is not empty.
func (e *blockEncoder) appendBlock(dst, content []byte, number int64, o Options) []byte {
	start := len(dst) + blockHeaderSize
	dst = append(dst, make([]byte, blockHeaderSize)...)
	sequences, literals := e.parser.Parse(content, o.parseParams())
	var coding kernels.Coding
	switch {
	case o.Coding == Byte:
		coding, dst = kernels.Byte, e.payload.AppendByte(dst, sequences, literals)
	case o.SubBlock > 0:
		coding, dst = kernels.Bit, e.payload.AppendBit(dst, sequences, literals, o.SubBlock, o.CodewordLimit)
	default:
		coding, dst = kernels.Planes, e.payload.AppendPlanes(dst, sequences, literals, o.CodewordLimit)
	}
	if len(dst)-start >= len(content)-o.leastSaving(len(content)) {
		coding, dst = kernels.Stored, append(dst[:start], content...)
	}
	blockHeader{coding, len(content), len(dst) - start, o.header().checksum(content, number)}.put(dst[start-blockHeaderSize:])
	return dst
}

// leastSaving is how many bytes coding a block must save, or it is stored. Preset
// Fast gives up 3% for a block that decodes at the speed of memory.
func (o Options) leastSaving(size int) int {
	if o.Preset == Fast {
		return size / 32
	}
	return 0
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
