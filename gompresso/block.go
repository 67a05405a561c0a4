package gompresso

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/cpu"
)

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
func (b *Block) decode(dst []byte, kernel kernels.Decoder, o *DecoderOptions) error {
	if err := kernel.Decode(dst, b.Block, o.Strategy); errors.Is(err, kernels.ErrDevice) {
		return err
	} else if err != nil {
		return b.fail(fromKernel(err))
	}
	sound := b.stream.checksum(dst, b.number) == b.checksum
	if device, ok := o.Backend.(kernels.Device); ok && (!sound || !b.stream.checksums) {
		if err := b.confirm(dst, device); err != nil {
			return err
		}
	}
	if !sound {
		return b.fail(ErrChecksum)
	}
	return nil
}

// A witness decodes on the CPU what a device has decoded.
type witness struct {
	kernel kernels.Decoder
	out    []byte
}

var witnesses = sync.Pool{New: func() any { return &witness{kernel: cpu.Backends()[0].NewDecoder()} }}

// confirm fails unless the CPU gives the same bytes. It is for those that no checksum vouches for.
func (b *Block) confirm(got []byte, device kernels.Device) error {
	w := witnesses.Get().(*witness)
	defer witnesses.Put(w)
	w.out = slices.Grow(w.out[:0], b.Size)[:b.Size]
	if err := w.kernel.Decode(w.out, b.Block, SC); err != nil {
		return b.fail(fromKernel(err))
	}
	if !bytes.Equal(got, w.out) {
		return fmt.Errorf("%w: %s decoded block %d to the wrong bytes", kernels.ErrDevice, device.DeviceName(), b.serial)
	}
	return nil
}

func (b *Block) fail(err error) error { return &Error{b.serial, b.Offset, err} }

// fill sets what a block's header and payload say.
func (b *Block) fill(h blockHeader, payload []byte) {
	b.Block, b.Size, b.checksum = kernels.Block{Coding: h.coding, DE: b.stream.de, Payload: payload}, h.size, h.checksum
}
