package payload

import (
	"errors"
	"testing"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/cpu"
	"github.com/gompbench/gompbench/kernels/warp"
)

// The symbols of Bit can express an offset of 65536, but the format's limit is 65535.
func TestEveryBackendHasTheSameLimitForBitsOffsets(t *testing.T) {
	const matches = 300
	for offset, want := range map[uint32]error{65535: nil, 65536: kernels.ErrOffset} {
		sequences := []lz77.Sequence{{LiteralLength: 2, MatchLength: 255, Offset: 1}}
		for range matches - 2 {
			sequences = append(sequences, lz77.Sequence{MatchLength: 255, Offset: 1})
		}
		sequences = append(sequences, lz77.Sequence{MatchLength: 255, Offset: offset})
		payload := new(Encoder).AppendBit(nil, sequences, []byte("ab"), 16, 10)
		for _, b := range append(cpu.Backends(), warp.Backend{}) {
			block := kernels.Block{Coding: kernels.Bit, Payload: payload}
			err := b.NewDecoder().Decode(make([]byte, 2+255*matches), block, kernels.SC)
			if !errors.Is(err, want) {
				t.Errorf("%s with offset %d: got %v, want %v", b.Name(), offset, err, want)
			}
		}
	}
}
