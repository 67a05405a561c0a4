package plots

import (
	"maps"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/results"
)

// record makes a timed case of a SPEC whose sizes are in bytes.
func record(spec string, ratio float64) results.Record {
	parts := strings.Split(spec, ":")
	timing := func(mbps float64, samples int) *results.Timing {
		return &results.Timing{MBps: results.Estimate{Median: mbps}, Samples: make([]results.Sample, samples)}
	}
	r := results.Record{
		Status: results.OK, Codec: spec, Adapter: parts[0], Params: map[string]string{}, CompressedSize: int64(1e7 / ratio),
		Dataset:  results.Dataset{Name: "head of enwik9", Of: "enwik9", Role: "wiki", Origin: results.Head, Size: 1e7, Whole: 1e9},
		Compress: timing(200/ratio, 3), Decompress: timing(9000/ratio, 5),
	}
	if isGompresso(&r) {
		maps.Copy(r.Params, map[string]string{"strategy": "de", "level": "4", "search": "chains", "ties": "nearest", "window": "8192", "cwl": "10"})
	}
	for _, part := range parts[1:] {
		name, value, _ := strings.Cut(part, "=")
		r.Params[name] = value
	}
	return r
}

func untimed(r results.Record) results.Record {
	r.Compress, r.Decompress = nil, nil
	return r
}

// svgOf draws a figure of the catalog.
func svgOf(t *testing.T, name string, records ...results.Record) string {
	t.Helper()
	var svg strings.Builder
	for _, e := range catalog {
		if e.name == name {
			if err := compose(name, records, e.compose).render(&svg, "svg"); err != nil {
				t.Fatal(err)
			}
		}
	}
	return svg.String()
}

func wantCounts(t *testing.T, svg string, counts map[string]int) {
	t.Helper()
	for text, want := range counts {
		if got := strings.Count(svg, text); got != want {
			t.Errorf("%q is there %d times, want %d", text, got, want)
		}
	}
}
