package gompresso_test

import (
	"bytes"
	"fmt"
	"testing"

	"go.uber.org/goleak"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/cpu"
	"github.com/gompbench/gompbench/kernels/warp"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func backends() []kernels.Backend { return append(cpu.Backends(), warp.Backend{}) }

// variants are each coding under each preset, with and without DE.
func variants(base gompresso.Options) (all []gompresso.Options) {
	for _, base.Coding = range []gompresso.Coding{gompresso.Byte, gompresso.Bit} {
		for _, base.Preset = range []gompresso.Preset{gompresso.Paper, gompresso.Fast} {
			for _, base.Strategy = range []gompresso.Strategy{gompresso.SC, gompresso.DE} {
				all = append(all, base)
			}
		}
	}
	return all
}

// wide gives the Wide coding with its largest window.
var wide = gompresso.Options{
	Coding:   gompresso.Bit,
	Preset:   gompresso.Fast,
	Strategy: gompresso.MRR,
	Level:    5,
	Window:   gompresso.MaxWideWindow,
}

func name(o gompresso.Options) string { return fmt.Sprintf("%s-%s-%s", o.Coding, o.Preset, o.Strategy) }

type fataler interface {
	Helper()
	Fatalf(string, ...any)
}

func compress(t fataler, data []byte, o gompresso.Options) []byte {
	t.Helper()
	packed, err := gompresso.Compress(nil, data, o)
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	return packed
}

// roundTrip compresses data, and decodes it on every back end under every strategy that applies.
func roundTrip(t fataler, data []byte, o gompresso.Options) {
	t.Helper()
	packed := compress(t, data, o)
	strategies := []gompresso.Strategy{gompresso.SC, gompresso.MRR}
	if o.Strategy == gompresso.DE {
		strategies = append(strategies, gompresso.DE)
	}
	for _, b := range backends() {
		for _, s := range strategies {
			got, err := gompresso.Decompress(nil, packed, gompresso.DecoderOptions{Backend: b, Strategy: s})
			if err != nil || !bytes.Equal(got, data) {
				t.Fatalf("%+v on %s under %s: wrong bytes or %v", o, b.Name(), s, err)
			}
		}
	}
}
