package gompresso_test

import (
	"bytes"
	"os"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/testkit/samples"
	"github.com/gompbench/gompbench/synth"
)

const benchmarkSize = 4 << 20

// eachPreset runs a benchmark for both codings and presets on each input, on one thread.
func eachPreset(b *testing.B, inputs []samples.Sample, run func(*testing.B, []byte, gompresso.Options)) {
	inputs = append(inputs,
		samples.Sample{Name: "wiki-like", Data: synth.Wiki(benchmarkSize, 1)},
		samples.Sample{Name: "matrix-like", Data: synth.Matrix(benchmarkSize, 1)},
	)
	if os.Getenv("GOMPBENCH_CORPUS") != "" {
		inputs = append(inputs, samples.Corpus(b)...)
	}
	for _, coding := range []gompresso.Coding{gompresso.Byte, gompresso.Bit} {
		for _, preset := range []gompresso.Preset{gompresso.Fast, gompresso.Paper} {
			for _, in := range inputs {
				b.Run(string(coding)+"-"+string(preset)+"/"+in.Name, func(b *testing.B) {
					b.SetBytes(int64(len(in.Data)))
					run(b, in.Data, gompresso.Options{Coding: coding, Preset: preset, NoChecksum: true, Threads: 1})
				})
			}
		}
	}
}

// BenchmarkEncode includes the inputs that make match finders quadratic.
func BenchmarkEncode(b *testing.B) {
	twoLetters := samples.Random(benchmarkSize, 2)
	for i := range twoLetters {
		twoLetters[i] &= 1
	}
	shallow, _ := synth.Nesting(1, benchmarkSize, 1)
	deep, _ := synth.Nesting(32, benchmarkSize, 1)
	inputs := []samples.Sample{
		{Name: "zeros", Data: make([]byte, benchmarkSize)},
		{Name: "random", Data: samples.Random(benchmarkSize, 1)},
		{Name: "two-letters", Data: twoLetters},
		{Name: "period-2", Data: bytes.Repeat([]byte("ab"), benchmarkSize/2)},
		{Name: "period-7", Data: bytes.Repeat([]byte("abcdefg"), benchmarkSize/7)},
		{Name: "short-runs", Data: bytes.Repeat(append(make([]byte, 59), 1), benchmarkSize/60)},
		{Name: "nesting-1", Data: shallow},
		{Name: "nesting-32", Data: deep},
	}
	eachPreset(b, inputs, func(b *testing.B, data []byte, o gompresso.Options) {
		e, _ := gompresso.NewEncoder(o)
		out := e.Encode(nil, data)
		for b.Loop() {
			e.Encode(out[:0], data)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	eachPreset(b, nil, func(b *testing.B, data []byte, o gompresso.Options) {
		d, _ := gompresso.NewDecoder(gompresso.DecoderOptions{Threads: 1})
		packed, out := compress(b, data, o), make([]byte, 0, len(data))
		b.ReportAllocs()
		for b.Loop() {
			if _, err := d.Decode(out, packed); err != nil {
				b.Fatal(err)
			}
		}
	})
}
