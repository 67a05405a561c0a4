// Package warp is the paper's decompressor on 32 simulated lanes in lock step.
// It is written to be read beside the paper, counts its work, and is the
// reference against which every other decoder is tested. It is not fast.
package warp

import (
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// Backend makes warp decoders.
type Backend struct{}

// Name returns "warp".
func (Backend) Name() string { return "warp" }

// NewDecoder returns a new [Decoder].
func (Backend) NewDecoder() kernels.Decoder { return new(Decoder) }

// Decoder is a [kernels.Decoder]. The zero value is ready for use.
type Decoder struct {
	// Counters add up over all the blocks decoded.
	Counters kernels.Counters
	// CountTransactions adds those to the counters, which takes about as long again.
	CountTransactions bool
	// Trace, if set, is called for each sequence once its group is resolved.
	Trace func(Sequence)

	bit    layout.Bit
	planes layout.Planes
	table  [2][]entry
	tokens tokens
	meter  meter
}

// A Sequence is what one lane did: it wrote a literal string at Start, then copied
// a back-reference.
type Sequence struct {
	Lane          int
	Start         int
	LiteralLength int
	MatchLength   int // 0 if there is no back-reference
	Offset        int
	Round         int // in which the back-reference was copied, from 1
}

// tokens is the stream that entropy decoding hands to LZ77 decompression.
type tokens struct {
	sequences []token
	literals  []byte
}

type token struct {
	literalLength, matchLength uint8
	offset                     uint32
}

// Decode implements [kernels.Decoder].
func (d *Decoder) Decode(dst []byte, b kernels.Block, s kernels.Strategy) error {
	s, err := b.Resolve(s)
	if err != nil {
		return err
	}
	d.tokens = tokens{d.tokens.sequences[:0], d.tokens.literals[:0]}
	switch b.Coding {
	case kernels.Stored:
		return layout.CopyStored(dst, b.Payload)
	case kernels.Byte:
		err = d.readByte(b.Payload, len(dst))
	case kernels.Bit:
		err = d.readBit(b.Payload, len(dst))
	case kernels.Planes, kernels.Wide:
		err = d.readPlanes(b, len(dst))
	default:
		err = layout.UnknownCoding(b.Coding)
	}
	if err != nil {
		return err
	}
	return d.decompress(dst, b.DE, s)
}
