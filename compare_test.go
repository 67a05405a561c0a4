//go:build unix

package gompbench_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/internal/analysis/metric"
	"github.com/gompbench/gompbench/results"
)

// compressedAt returns a record of a codec that compressed 1 MB in one process at each speed.
func compressedAt(codec string, mbps ...float64) results.Record {
	var samples []results.Sample
	for i, speed := range mbps {
		samples = append(samples, results.Sample{Passes: 1, Seconds: 1 / speed, Process: i + 1})
	}
	return results.Record{
		Version: 1, Experiment: "bench", Status: results.OK, Codec: codec, Adapter: codec, Threads: 1,
		Dataset: results.Dataset{Name: "text", Size: 1e6, SHA256: "t"}, CompressedSize: 5e5,
		Compress: metric.Summarize(samples, 1e6),
	}
}

func (u user) writeRun(dir string, records ...results.Record) {
	u.Helper()
	var text bytes.Buffer
	if err := results.Write(&text, records); err != nil {
		u.Fatal(err)
	}
	u.write(dir+"/bench.jsonl", text.Bytes())
}

// compare runs the command, checks its exit status and its output, and that the output is narrow.
func (u user) compare(arguments string, status int, texts ...string) string {
	u.Helper()
	script := fmt.Sprintf("status=0; gompbench compare %s || status=$?; test $status = %d", arguments, status)
	out := u.run(script, texts...)
	for line := range strings.Lines(out) {
		if len(line) > 125 {
			u.Errorf("too wide: %s", line)
		}
	}
	return out
}

func TestCompareMeasuredRuns(t *testing.T) {
	u := newUser(t)
	bench := "gompbench bench --no-memcpy --compress-samples 1" + brief
	u.run(bench+"--codecs s2 --results a text", "s2")
	u.run(bench+"--codecs s2:level=1 --results b /dev/stdin <text", "s2:level=1")
	u.compare("a a --all", 0, "+0.0%", "0 of 2 differences are significant. 0 records have no partner")
	u.compare("a b", 0, "0 of 2 differences are significant. 0 records have no partner")
}

func TestCompareWithTooFewSamples(t *testing.T) {
	u := newUser(t)
	u.writeRun("a", compressedAt("lz4", 100), compressedAt("s2", 100))
	u.writeRun("b", compressedAt("lz4", 10), compressedAt("s2", 101))
	out := u.compare("a b", 0, "-90.0%  -  cannot tell  too few samples  large",
		"Cannot tell for 2 speeds with too few samples", "Cannot tell: 2. No difference: 0.")
	if strings.Contains(out, "s2") {
		t.Error(out)
	}
	u.compare("a b --all", 0, "+1.0%  -  cannot tell")
	u.compare("a b --fail-above 10%", 1, "lz4, 1 thread: compress MB/s -90.0% (too few samples to test)",
		"1 speed dropped by more than 10%")
	u.compare("b a --fail-above 10%", 0, "+900.0%")
}

func TestCompareAsAGate(t *testing.T) {
	u := newUser(t)
	u.writeRun("a", compressedAt("lz4", 99, 100, 101))
	u.writeRun("slower", compressedAt("lz4", 79.2, 80, 80.8))
	u.writeRun("noisy", compressedAt("lz4", 64, 80, 100))
	u.writeRun("halved", compressedAt("lz4", 10, 40, 160))
	u.compare("a a --all", 0, "  no  ", "Cannot tell: 0. No difference: 1.")
	u.compare("a a --fail-above 1", 0, "beyond ±1%", "Cannot tell: 1. No difference: 0.")
	u.compare("a slower", 0, "-20.0%  0.0000  yes          -22% to -18%", "1 of 1 differences are significant")
	u.compare("a slower --fail-above 10", 1, "lz4, 1 thread: compress MB/s -20.0% (significant)")
	u.compare("a slower --fail-above 25", 0, "1 of 1 differences are significant")
	u.compare("a noisy --fail-above 10", 0, "but within the noise:\n  bench, text, lz4, 1 thread: compress MB/s -20.0%")
	u.compare("a halved --fail-above 10", 1, "-60.0% (below half)")
	u.run("fails gompbench compare a a --fail-above 0.1", "may mean 10% or 0.1%")
}

func TestCompareNamesFailures(t *testing.T) {
	u := newUser(t)
	broken := compressedAt("rle")
	broken.Status, broken.CompressedSize = "crashed", 0
	u.writeRun("a", compressedAt("rle", 100))
	u.writeRun("b", broken)
	const named = ":\n  bench, text, rle, 1 thread: crashed\n"
	u.compare("a b", 0, "Worked in A and fails in B"+named, " 0 records have no partner", "Began to fail: 1.")
	u.compare("a b --fail-above 10%", 1, "Worked in A and fails in B"+named, "1 case began to fail")
	u.compare("b a --fail-above 10%", 0, "Failed in A and works in B"+named)
	u.compare("b b --fail-above 10%", 0, "Fails in both"+named)
}

func TestCompareSaysWhatIsUnlike(t *testing.T) {
	u := newUser(t)
	a, b := compressedAt("zstd", 100), compressedAt("zstd", 100)
	a.Params, b.Params = map[string]string{"level": "3"}, map[string]string{"level": "5", "block": "1024"}
	a.Decompress, b.Compress.Size = a.Compress, 5e5
	many := []results.Record{b}
	for i := range 15 {
		many = append(many, compressedAt(fmt.Sprintf("new%02d", i), 100))
	}
	u.writeRun("a", a, compressedAt("gone", 100))
	u.writeRun("b", many...)
	u.writeRun("other", compressedAt("other", 100))
	u.compare("a b", 0, "zstd: level is 3 in A and 5 in B (1 case)", "block is absent in A and 1KiB in B",
		"Timed only in A:\n  bench, text, zstd, 1 thread: decompress MB/s", "large, parts differ",
		"Timed on different parts", "Only in A:\n  bench, text, gone,", "new09, 1 thread\n  and 5 more",
		"16 records have no partner")
	u.compare("b a --all", 0, "Timed only in B", "new14")
	u.compare("a other", 1, "Only in B:\n  bench, text, other,", "the runs have no case in common")
}

func TestCompareOlderReleases(t *testing.T) {
	u := newUser(t)
	folder, err := filepath.Abs("results")
	if err != nil {
		t.Fatal(err)
	}
	command := "cd '" + folder + "'; gompbench compare "
	u.run(command+"testdata/v1 testdata/v1", "misses the spread between processes",
		"0 of 27 differences are significant. 0 records have no partner")
	u.run(command+"testdata/v1 reference", "B is from another machine", "ties is absent in A and nearest in B")
}
