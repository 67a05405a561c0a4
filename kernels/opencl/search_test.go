package opencl

import (
	"bytes"
	"errors"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/kernels"
)

// sameAsOnTheCPU checks that the device's search gives the same compressed bytes as the CPU's exhaustive search.
func sameAsOnTheCPU(t *testing.T, b *Backend, data []byte, o gompresso.Options) {
	t.Helper()
	o.Search = gompresso.Exhaustive
	want := compress(t, data, o)
	o.Matcher = b
	if got, err := gompresso.Compress(nil, data, o); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%+v on %d bytes: %d bytes against %d, %v", o, len(data), len(got), len(want), err)
	}
}

func TestTheSearchEqualsTheCPUs(t *testing.T) {
	b := backend(t, Options{})
	for i, s := range samples.Edges(6000) {
		for _, strategy := range []kernels.Strategy{kernels.SC, kernels.DE} {
			for _, ties := range []gompresso.Ties{gompresso.Nearest, gompresso.Oldest} {
				sameAsOnTheCPU(t, b, s.Data, gompresso.Options{
					Preset:    gompresso.Paper,
					Strategy:  strategy,
					Ties:      ties,
					BlockSize: 6000,
					Window:    16 << i,
				})
			}
		}
	}
	sameAsOnTheCPU(t, b, samples.Mixed(70<<10, 1), gompresso.Options{Coding: gompresso.Byte, Ties: gompresso.Oldest})
}

func TestTheSearchOnTheCorpus(t *testing.T) {
	b := backend(t, Options{})
	for _, s := range samples.Corpus(t) {
		prefix := s.Data[:min(len(s.Data), 40<<10)]
		sameAsOnTheCPU(t, b, prefix, gompresso.Options{Preset: gompresso.Paper, BlockSize: 20 << 10})
	}
}

func TestWrongMatchesAreNeverWritten(t *testing.T) {
	wrongOffsets := replacing(t, "offset << 16;", "(offset + (p.size == 777)) << 16;")
	b, err := openAltered(t, Options{}, func(b *Backend) { b.edit = wrongOffsets })
	if err != nil {
		t.Fatal(err)
	}
	_, err = gompresso.Compress(nil, samples.Mixed(777, 1), gompresso.Options{Matcher: b})
	if !errors.Is(err, kernels.ErrDevice) {
		t.Error(err)
	}
}
