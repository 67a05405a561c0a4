package synth_test

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/warp"
	"github.com/gompbench/gompbench/synth"
)

func countMRR(t *testing.T, data []byte) kernels.Counters {
	t.Helper()
	options := gompresso.Options{Coding: gompresso.Byte, Preset: gompresso.Paper, Strategy: gompresso.MRR}
	packed, err := gompresso.Compress(nil, data, options)
	if err != nil {
		t.Fatal(err)
	}
	var tally warp.Tally
	counting := gompresso.DecoderOptions{Backend: &tally, Strategy: gompresso.MRR}
	if _, err := gompresso.Decompress(nil, packed, counting); err != nil {
		t.Fatal(err)
	}
	return tally.Counters()
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if math.Abs(got/want-1) > tolerance {
		t.Errorf("%s is %.2f, want %.2f within %.0f%%", what, got, want, 100*tolerance)
	}
}

func TestNestingTakesItsDepthInRounds(t *testing.T) {
	for depth := 1; depth <= synth.MaxDepth; depth++ {
		data, err := synth.Nesting(depth, 300<<10, uint64(depth))
		if err != nil {
			t.Fatal(err)
		}
		c := countMRR(t, data)
		near(t, "rounds", c.MeanRounds(), float64(depth), 0.05)
	}
	for _, depth := range []int{0, 33} {
		if _, err := synth.Nesting(depth, 100, 1); err == nil {
			t.Errorf("depth %d gave no error", depth)
		}
	}
}

// The targets are those of the real samples in docs/data.md.
func TestSyntheticSubstitutesAreCalibrated(t *testing.T) {
	for name, c := range map[string]struct {
		data                      []byte
		gzip, matchLength, rounds float64
	}{
		"wiki":   {synth.Wiki(4<<20, 1), 2.86, 8.01, 3.38},
		"matrix": {synth.Matrix(4<<20, 1), 4.75, 9.52, 12.21},
	} {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(c.data); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		counted := countMRR(t, c.data)
		near(t, name+" gzip ratio", float64(len(c.data))/float64(packed.Len()), c.gzip, 0.10)
		near(t, name+" match length", counted.MeanMatchLength(), c.matchLength, 0.10)
		near(t, name+" rounds", counted.MeanRounds(), c.rounds, 0.15)
	}
}

func TestSizeAndSeed(t *testing.T) {
	nesting := func(size int, seed uint64) []byte { b, _ := synth.Nesting(8, size, seed); return b }
	for name, c := range map[string]struct {
		generate func(int, uint64) []byte
		sum      string
	}{
		"wiki": {synth.Wiki, "9c526a551474"}, "matrix": {synth.Matrix, "ef1a42a27d80"},
		"hollywood": {synth.Hollywood, "7a9e27ac4c0f"}, "nesting": {nesting, "6afb10e99825"},
	} {
		for _, size := range []int{0, 1, 170, 5000} {
			if got := len(c.generate(size, 1)); got != size {
				t.Errorf("%s gave %d bytes for %d", name, got, size)
			}
		}
		if bytes.Equal(c.generate(5000, 1), c.generate(5000, 2)) {
			t.Errorf("%s ignores its seed", name)
		}
		// Stored runs can be resumed and compared only while the bytes stay the same.
		if sum := fmt.Sprintf("%.6x", sha256.Sum256(c.generate(1e5, 1))); sum != c.sum {
			t.Errorf("%s has changed: its sum is %s", name, sum)
		}
	}
}

func TestWikiIsXML(t *testing.T) {
	text := string(synth.Wiki(1e5, 1))
	var dump struct {
		Titles []string `xml:"page>title"`
	}
	whole := text[:strings.LastIndex(text, "</page>")] + "</page></mediawiki>"
	if err := xml.Unmarshal([]byte(whole), &dump); err != nil || len(dump.Titles) == 0 {
		t.Errorf("%d pages, %v", len(dump.Titles), err)
	}
}

func TestMatrixIsMatrixMarket(t *testing.T) {
	lines := strings.Split(strings.TrimSuffix(string(synth.Matrix(1e5, 1)), "\n"), "\n")
	var rows, columns, entries int
	if _, err := fmt.Sscan(lines[2], &rows, &columns, &entries); err != nil || entries != len(lines)-3 {
		t.Fatalf("size line %q before %d entries: %v", lines[2], len(lines)-3, err)
	}
	seen := map[string]bool{}
	for _, line := range lines[3:] {
		var row, column int
		_, err := fmt.Sscan(line, &row, &column)
		if err != nil || column < 1 || row <= column || row > rows || seen[line] {
			t.Fatalf("bad entry %q: %v", line, err)
		}
		seen[line] = true
	}
}
