package synth_test

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/synth"
)

func TestHollywoodIsCalibrated(t *testing.T) {
	// The first size is that of the profile quick. At the second, the actors' numbers reach six digits.
	for size, want := range map[int]string{8 << 20: "a95de3a9fa2a", 64 << 20: "f0d364f4e1f6"} {
		data := synth.Hollywood(size, 1)
		if sum := fmt.Sprintf("%.6x", sha256.Sum256(data)); sum != want {
			t.Errorf("the %d bytes have changed: their sum is %s", size, sum)
		}
		var rows, columns, entries float64
		if _, err := fmt.Sscan(string(bytes.SplitN(data, []byte("\n"), 4)[2]), &rows, &columns, &entries); err != nil {
			t.Fatal(err)
		}
		near(t, "entries per row", entries/rows, 50, 0.05)
		if size > 8<<20 {
			continue
		}
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(data); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		near(t, "gzip ratio", float64(size)/float64(packed.Len()), 4.99, 0.10)
	}
}

func TestHollywoodIsASortedUnionOfCliques(t *testing.T) {
	lines := strings.Split(strings.TrimSuffix(string(synth.Hollywood(2<<20, 1)), "\n"), "\n")
	var rows, columns, entries int
	if _, err := fmt.Sscan(lines[2], &rows, &columns, &entries); err != nil || entries != len(lines)-3 {
		t.Fatalf("size line %q before %d entries: %v", lines[2], len(lines)-3, err)
	}
	joined, later := map[[2]int]bool{}, map[int][]int{}
	var lastRow, lastColumn int
	for _, line := range lines[3:] {
		var row, column int
		_, err := fmt.Sscan(line, &row, &column)
		diagonal, below := column == lastColumn+1 && row == column, column == lastColumn && row > lastRow
		if err != nil || row > rows || !diagonal && !below {
			t.Fatalf("bad entry %q after %d %d: %v", line, lastRow, lastColumn, err)
		}
		lastRow, lastColumn = row, column
		if below {
			joined[[2]int{row, column}], later[column] = true, append(later[column], row)
		}
	}
	// Most colleagues of an actor are joined to each other. In a random graph, one pair in fifty would be.
	var pairs, closed, most int
	for _, colleagues := range later {
		most = max(most, len(colleagues))
		for i := 1; i < len(colleagues); i++ {
			pairs++
			if joined[[2]int{colleagues[i], colleagues[i-1]}] {
				closed++
			}
		}
	}
	if closed < pairs*9/10 || most < 200 {
		t.Errorf("%d of %d pairs are joined, and the longest column has %d entries", closed, pairs, most)
	}
}
