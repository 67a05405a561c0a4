package targets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/results"
)

func record(spec, kernel string, size int64, speed float64) results.Record {
	adapter, _, _ := strings.Cut(spec, ":")
	r := results.Record{
		Codec: spec, Adapter: adapter, Kernel: kernel, Status: results.OK,
		CompressedSize: size, Decompress: new(results.Timing),
	}
	r.Dataset.Size, r.Decompress.MBps.Median = 3000, speed
	if parsed, err := codecs.Parse(spec); err == nil {
		r.Params = parsed.Traits().Params
	}
	return r
}

func TestAPeerMeetsTheFastestLevelWithItsRatio(t *testing.T) {
	var got []string
	for _, target := range frontier([]results.Record{
		record("gompresso-bit:level=1", "avx512", 1030, 9000),
		record("gompresso-bit:level=2", "avx512", 1015, 4000),
		record("gompresso-bit:level=3", "avx512", 900, 3000),
		record("gompresso-bit:level=2:backend=avx2", "avx2", 1015, 2000),
		record("zstd:level=3", "", 1000, 1000), record("mine", "", 900, 1500), record("snappy", "", 2000, 1000),
	}) {
		got = append(got, fmt.Sprint(target.Baselines, " ", target.Codec, " ", target.Ours, " of ", target.Least))
		if target.MissesRatio != (target.Ours == 0) {
			t.Errorf("only the peer whose ratio no level has should be marked: %+v", target)
		}
	}
	want := []string{
		"[zstd:level=3] gompresso-bit:level=2 4 of 2.5", "[zstd:level=3] gompresso-bit:level=2:backend=avx2 2 of 2.5",
		"[mine] gompresso-bit:level=3 2 of 1", "[mine] none on avx2 0 of 1",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALevelIsTimedOnceOnEachBackEnd(t *testing.T) {
	var kernels []string
	for _, text := range Codecs() {
		if spec, _ := codecs.Parse(text); strings.HasPrefix(text, "gompresso-byte:level=7") {
			kernels = append(kernels, spec.Traits().Kernel)
		}
	}
	if len(kernels) == 0 || len(slices.Compact(slices.Clone(kernels))) < len(kernels) {
		t.Errorf("level 7 is timed on %q", kernels)
	}
}

func TestATargetFindsItsCasesHoweverTheyAreWritten(t *testing.T) {
	group := []results.Record{
		record("gompresso-bit:preset=fast", "", 1000, 6000),
		record("libdeflate:level=6", "", 1000, 2000),
	}
	if got := over(fastBit, decodeSpeed, 1, "libdeflate:level=6").on(group); got.Ours != 3 {
		t.Errorf("%+v", got)
	}
}
