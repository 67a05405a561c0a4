// Package kerneltest holds what the tests of the back ends share: blocks, damage, and
// the comparison with package warp.
package kerneltest

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/layout"
	"github.com/gompbench/gompbench/kernels/warp"
)

// Blocks compresses data in every coding and preset, with and without DE.
func Blocks(t testing.TB, data []byte, o gompresso.Options) (all []gompresso.Block) {
	t.Helper()
	for _, o.Coding = range []gompresso.Coding{gompresso.Byte, gompresso.Bit} {
		for _, o.Preset = range []gompresso.Preset{gompresso.Paper, gompresso.Fast} {
			for _, o.Strategy = range []gompresso.Strategy{gompresso.SC, gompresso.DE} {
				all = append(all, blocks(t, data, o)...)
			}
		}
	}
	// Level 2 has few rivals, which are Wide too.
	o.Level, o.Window, o.SubBlock = 2, gompresso.MaxWideWindow, 0
	for _, o.Strategy = range []gompresso.Strategy{gompresso.SC, gompresso.DE} {
		all = append(all, blocks(t, data, o)...)
	}
	return all
}

func blocks(t testing.TB, data []byte, o gompresso.Options) []gompresso.Block {
	t.Helper()
	packed, err := gompresso.Compress(nil, data, o)
	if err != nil {
		t.Fatal(err)
	}
	all, err := gompresso.Blocks(packed)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// ArbitraryWide returns a valid Wide block of about size bytes with offsets of every class, and
// chains of repeats, which the compressor seldom writes.
func ArbitraryWide(size int, r *rand.Rand) gompresso.Block {
	var planes [layout.PlaneCount][]byte
	add := func(plane, value int) { planes[plane] = append(planes[plane], byte(value)) }
	n, written, repeats, share := 0, 0, 0, r.IntN(11)
	for ; written < size; n++ {
		literals, length := max(r.IntN(4), 1-n), 4+r.IntN(14)
		for range literals {
			add(layout.LiteralPlane, r.Int())
		}
		add(layout.TokenPlane, (length-layout.MatchBias)<<4|literals)
		written += literals
		switch offset := max(written>>r.IntN(12)-r.IntN(2), 1); {
		case n > 0 && r.IntN(10) < share:
			add(layout.HighPlane, layout.FirstRepeat+r.IntN(min(n, layout.Repeats)))
			repeats++
		case offset < 256:
			add(layout.HighPlane, 0)
			add(layout.NearPlane, offset)
		case offset < layout.FirstLong<<8:
			add(layout.HighPlane, offset>>8)
			add(layout.FarPlane, offset)
		default:
			add(layout.HighPlane, layout.FirstLong+(offset-layout.FirstLong<<8)>>16)
			add(layout.MiddlePlane, offset>>8)
			add(layout.FarPlane, offset)
		}
		written += length
	}
	var payload []byte
	for _, count := range []int{n, len(planes[layout.LiteralPlane]), 0, 0, len(planes[layout.NearPlane]), repeats, len(planes[layout.MiddlePlane])} {
		payload = binary.AppendUvarint(payload, uint64(count))
	}
	for _, plane := range planes {
		payload = append(append(payload, layout.Raw), plane...)
	}
	return gompresso.Block{Block: kernels.Block{Coding: kernels.Wide, Payload: payload}, Size: written}
}

// Strategies returns those that can decode b.
func Strategies(b kernels.Block) []kernels.Strategy {
	if b.DE {
		return []kernels.Strategy{kernels.SC, kernels.MRR, kernels.DE}
	}
	return []kernels.Strategy{kernels.SC, kernels.MRR}
}

// Damage returns a copy of b with one fault.
func Damage(b gompresso.Block, r *rand.Rand) gompresso.Block {
	b.Payload = slices.Clone(b.Payload)
	at := r.IntN(len(b.Payload))
	switch r.IntN(10) {
	case 0:
		b.Payload = b.Payload[:at]
	case 1:
		b.Size = max(b.Size+r.IntN(600)-300, 1)
	case 2:
		b.DE = true
	case 3:
		b.Payload[at%24] = byte(r.Uint32())
	case 4, 5:
		copy(b.Payload[at:], bytes.Repeat([]byte{byte(-r.IntN(2))}, 1+r.IntN(200)))
	default:
		b.Payload[at] ^= 1 << r.IntN(8)
	}
	return b
}

// Kind returns which of the errors of package kernels err is, or else err.
func Kind(err error) error {
	for _, kind := range []error{kernels.ErrLayout, kernels.ErrCode, kernels.ErrSize, kernels.ErrOffset, kernels.ErrPromise} {
		if errors.Is(err, kind) {
			return kind
		}
	}
	return err
}

// Reference decodes b with package warp.
func Reference(b gompresso.Block) ([]byte, error) {
	out := make([]byte, b.Size)
	return out, new(warp.Decoder).Decode(out, b.Block, kernels.SC)
}
