package gompresso

import (
	"slices"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
	"github.com/gompbench/gompbench/gompresso/internal/payload"
	"github.com/gompbench/gompbench/kernels"
)

// A blockEncoder is one thread's memory for compressing.
type blockEncoder struct {
	parser  lz77.Parser
	payload payload.Encoder
	trial   []byte // a payload that may be kept
	sample  []byte
}

// A draft is a block that is being written: out ends in the best payload so far.
type draft struct {
	content []byte
	out     []byte
	start   int // of the payload
	coding  kernels.Coding
}

func (d *draft) size() int { return len(d.out) - d.start }

// appendBlock appends the header and the payload of a block, which is not empty.
func (e *blockEncoder) appendBlock(dst, content []byte, number int64, o Options) ([]byte, error) {
	d, params := draft{content: content, start: len(dst) + blockHeaderSize}, o.parseParams()
	d.out = slices.Grow(dst, blockHeaderSize+len(content)/8*5)[:d.start]
	if o.Matcher == nil {
		d.coding, d.out = e.appendPayload(d.out, content, o, params)
	} else {
		found, err := o.Matcher.Match(content, kernels.Search{Window: params.Window, Lookahead: params.Lookahead, DE: params.DE, Oldest: params.Oldest})
		if err != nil {
			return dst, err
		}
		sequences, literals := e.parser.Adopt(content, found)
		d.coding, d.out = e.appendSequences(d.out, content, sequences, literals, o)
	}
	if o.Search == Chains {
		e.tryLowerLevels(&d, o, number)
	}
	blockHeader{d.coding, len(content), d.size(), o.header().checksum(content, number)}.put(d.out[len(dst):])
	return d.out, nil
}

// appendPayload appends the payload of one parse.
func (e *blockEncoder) appendPayload(dst, content []byte, o Options, params lz77.Params) (coding kernels.Coding, out []byte) {
	sequences, literals := e.parser.Parse(content, params)
	return e.appendSequences(dst, content, sequences, literals, o)
}

// appendSequences appends their payload, or the content if that saves too little.
func (e *blockEncoder) appendSequences(dst, content []byte, sequences []lz77.Sequence, literals []byte, o Options) (coding kernels.Coding, out []byte) {
	switch {
	case o.Coding == Byte:
		coding, out = kernels.Byte, e.payload.AppendByte(dst, sequences, literals)
	case o.SubBlock > 0:
		coding, out = kernels.Bit, e.payload.AppendBit(dst, sequences, literals, o.SubBlock, o.CodewordLimit)
	case o.Window > MaxWindow:
		coding, out = kernels.Wide, e.payload.AppendWide(dst, sequences, literals, o.CodewordLimit)
	default:
		coding, out = kernels.Planes, e.payload.AppendPlanes(dst, sequences, literals, o.CodewordLimit)
	}
	if len(out)-len(dst) >= len(content)-o.leastSaving(len(content)) {
		return kernels.Stored, append(out[:len(dst)], content...)
	}
	return coding, out
}

// leastSaving is how many bytes coding a block must save, or it is stored. Preset
// Fast gives up 3% for a block that decodes at the speed of memory.
func (o Options) leastSaving(size int) int {
	if o.Preset == Fast {
		return size / 32
	}
	return 0
}
