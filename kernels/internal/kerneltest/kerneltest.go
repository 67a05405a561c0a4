// Package kerneltest holds what the tests of the back ends share: blocks, damage, and
// the comparison with package warp.
package kerneltest

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/known"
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
	// Level 2 is the quickest with the Wide coding.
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

// Arbitrary returns a valid block of at least size bytes, with sequences that the compressor seldom writes.
func Arbitrary(coding kernels.Coding, size int, de bool, r *rand.Rand) gompresso.Block {
	b, content := known.Block(coding, size, de, r)
	return gompresso.Block{Block: b, Size: len(content)}
}

// Strategies returns the strategies that can decode b.
func Strategies(b kernels.Block) []kernels.Strategy {
	if b.DE {
		return []kernels.Strategy{kernels.SC, kernels.MRR, kernels.DE}
	}
	return []kernels.Strategy{kernels.SC, kernels.MRR}
}

// Damage returns a copy of b with one random change, which usually makes it invalid.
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

// Kind returns the error of package kernels that err wraps, or err itself if there is none.
func Kind(err error) error {
	kinds := []error{kernels.ErrLayout, kernels.ErrCode, kernels.ErrSize, kernels.ErrOffset, kernels.ErrPromise}
	for _, kind := range kinds {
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
