package targets

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/results"
)

func timed(input, spec string, size int64, compress, decompress float64) results.Record {
	r := record(spec, "", size, decompress)
	r.Dataset.Name, r.Compress = input, &results.Timing{MBps: results.Estimate{Median: compress}}
	return r
}

func TestTheCompressionFrontier(t *testing.T) {
	var records []results.Record
	for _, input := range []string{"a", "b"} {
		records = append(records,
			timed(input, "gompresso-byte:level=2", 1500, 150, 4000),
			timed(input, "gompresso-bit:level=1", 1030, 400, 3000), // 97% of the ratio of zstd 3
			timed(input, "gompresso-bit:level=2", 1020, 200, 2000),
			timed(input, "gompresso-bit:level=2:backend=go", 1020, 900, 500),
			timed(input, "gompresso-bit:level=7", 900, 10, 2500),
			timed(input, "lz4-c:level=3", 1500, 100, 2000),
			timed(input, "mine", 1500, 100, 3000),
			timed(input, "misa77:level=1", 1500, 100, 3200),
			timed(input, "snappy", 2000, 500, 1000),
		)
	}
	records = append(records,
		timed("a", "zstd:level=3", 1000, 100, 1000), timed("b", "zstd", 1000, 25, 250),
		timed("a", "zstd:level=6", 900, 20, 1000),
		timed("a", "zstd:level=9", 900, 20, 1000), timed("b", "zstd:level=9", 800, 20, 1000),
		timed("a", "zstd:level=19", 900, 5, 1000), timed("b", "zstd:level=19", 800, 5, 1000),
	)
	got := map[string][]string{}
	for _, c := range CompressionFrontier(records) {
		text := fmt.Sprintf("%s%s %.3g %.3g", c.Codec, c.Level, c.Compress.Median, c.Decompress.Median)
		if c.Dataset == "" {
			text += fmt.Sprintf(" over %d, least %v %v", c.Compared, c.LeastCompress, c.LeastDecompress)
		}
		if c.MissesRatio {
			text += " missed"
		}
		got[c.Peer] = append(got[c.Peer], text)
	}
	for peer, want := range map[string][]string{
		"zstd:level=3":   {"gompresso-bit2 2 2", "gompresso-bit2 8 8", " 4 4 over 2, least 0.6 2.3"},
		"zstd:level=6":   {"gompresso-bit7 0.5 2.5", " 0 0", " 0 0 over 0, least 1 2.5"},
		"zstd:level=9":   {"gompresso-bit7 0.5 2.5", " 0 0 missed", " 0.5 2.5 over 1, least 0.7 2.3 missed"},
		"zstd:level=19":  {"gompresso-bit7 2 2.5", " 0 0 missed", " 2 2.5 over 1, least 1 2.3"},
		"lz4-c:level=3":  {"gompresso-byte2 1.5 2", "gompresso-byte2 1.5 2", " 1.5 2 over 2, least 0.6 1.3"},
		"mine":           {"gompresso-bit1 4 1", "gompresso-bit1 4 1", " 4 1 over 2, least 1 1"},
		"misa77:level=1": {"gompresso-byte2 1.5 1.25", "gompresso-byte2 1.5 1.25", " 1.5 1.25 over 2, least 1 0.9"},
		"snappy":         nil,
	} {
		if !slices.Equal(got[peer], want) {
			t.Errorf("%s: got %q, want %q", peer, got[peer], want)
		}
	}
}

func TestTheIntervalOfAMeanNarrowsWithMoreInputs(t *testing.T) {
	wide := results.Estimate{Median: 4, Low: 1, High: 16}
	got := geometricMean([]results.Estimate{wide, wide, wide, wide})
	if math.Abs(got.Median-4)+math.Abs(got.Low-2)+math.Abs(got.High-8) > 1e-9 {
		t.Errorf("got %+v, want 4, from 2 to 8", got)
	}
	got = geometricMean([]results.Estimate{wide, {Median: 1}})
	if math.Abs(got.Median-2) > 1e-9 || got.Low != 0 || got.High != 0 {
		t.Errorf("got %+v, want 2 with no interval", got)
	}
}

func TestCompressionIsTimedOnlyWhereATargetNeedsIt(t *testing.T) {
	for text, want := range map[string]bool{
		"gompresso-bit:level=9": true, "gompresso-bit:level=9:backend=go": false,
		"zstd:level=19": true, "zstd:level=2": true, "snappy": false, "memcpy": false,
	} {
		spec, err := codecs.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if TimesCompression(spec) != want {
			t.Errorf("%s: want %v", text, want)
		}
	}
}
