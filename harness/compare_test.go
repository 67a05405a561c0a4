package harness

import (
	"testing"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// decompressedAt returns a record of the named input with one sample at each speed.
func decompressedAt(input string, mbps ...float64) results.Record {
	var samples []results.Sample
	for _, speed := range mbps {
		samples = append(samples, results.Sample{Passes: 1, Seconds: 1 / speed})
	}
	return results.Record{
		Status: results.OK, Codec: "c", Threads: 1, Dataset: results.Dataset{Name: input, Size: 1e6},
		CompressedSize: 1e6, Decompress: metric.Summarize(samples, 1e6),
	}
}

func TestCompare(t *testing.T) {
	before := []results.Record{
		decompressedAt("same", 10, 12, 14, 16, 18, 20), decompressedAt("faster", 10, 11, 12, 13, 14, 15),
		decompressedAt("gone", 1),
	}
	after := []results.Record{
		decompressedAt("same", 11, 13, 15, 17, 19, 21), decompressedAt("faster", 20, 21, 22, 23, 24, 25),
	}
	changes, unpaired := Compare(before, after)
	if len(changes) != 2 || unpaired != 1 || changes[0].Significant || !changes[1].Significant {
		t.Errorf("%+v, %d unpaired", changes, unpaired)
	}
}

func TestCompareAcrossMachinesWithOtherCores(t *testing.T) {
	on := func(threads ...int) (records []results.Record) {
		for _, n := range threads {
			r := decompressedAt("text", 10, 11, 12, 13, 14, 15)
			r.Threads = n
			records = append(records, r)
		}
		return records
	}
	changes, unpaired := Compare(on(2), on(8))
	if unpaired != 0 || len(changes) != 1 || changes[0].ThreadsBefore != 2 {
		t.Errorf("all cores: %+v, %d unpaired", changes, unpaired)
	}
	changes, unpaired = Compare(on(1, 2), on(1, 2, 4, 8))
	if unpaired != 2 || len(changes) != 2 || changes[1].ThreadsBefore != 2 {
		t.Errorf("a sweep: %+v, %d unpaired", changes, unpaired)
	}
}
