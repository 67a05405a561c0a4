package experiments

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// A measurement is a case on a GPU machine with a meter and the paper's data. All its
// measures are v, but for those of the warp.
func measurement(spec string, v float64) results.Record {
	parts := strings.Split(spec, ":")
	e := results.Estimate{Median: v, Low: v * 0.99, High: v * 1.01}
	r := results.Record{
		Status: results.OK, Codec: parts[0], Adapter: parts[0], Params: map[string]string{}, Meter: "a meter",
		Dataset: results.Dataset{Origin: results.Paper, Size: 1e9}, CompressedSize: int64(1e9 / v),
		Compress: &results.Timing{MBps: e}, Decompress: &results.Timing{MBps: e, JoulesPerGB: e},
		Counts: &results.Counts{Groups: 100, Rounds: int64(100 * v), Matches: 100, MatchBytes: int64(100 * v), RoundBytes: []int64{100}},
	}
	for _, part := range parts[1:] {
		key, value, _ := strings.Cut(part, "=")
		r.Params[key] = value
	}
	if r.Dataset.Depth = int(r.Number("depth")); strings.HasPrefix(spec, "gompresso") {
		r.Device = &results.Device{Type: "gpu", LinkOut: 1}
	}
	return r
}

const (
	byteWith, bitWith   = "gompresso-byte:", "gompresso-bit:"
	byteInOut, bitInOut = byteWith + "preset=paper:transfer=inout", bitWith + "preset=paper:transfer=inout"
)

// sides gives each claim a case, values of it that bear the claim out and that do not, and
// the cases beside it, whose value is 1.
var sides = map[string]struct {
	spec       string
	good, poor float64
	others     []string
}{
	"de-over-sc":          {byteWith + "strategy=de", 5.01, 4.99, []string{byteWith + "strategy=sc"}},
	"de-over-mrr":         {byteWith + "strategy=de", 2.9, 3.1, []string{byteWith + "strategy=mrr"}},
	"mrr-over-sc":         {byteWith + "strategy=mrr", 1.03, 1.01, []string{byteWith + "strategy=sc"}},
	"spill-over-mrr":      {byteWith + "strategy=mrr-spill", 1.01, 1.03, []string{byteWith + "strategy=mrr"}},
	"de-over-link":        {byteWith + "strategy=de", 1.1, 0.9, nil},
	"rounds/wiki":         {byteWith + "window=8192", 3.7, 3.8, nil},
	"rounds/matrix":       {byteWith + "window=8192", 3.1, 2.9, nil},
	"later-bytes":         {byteWith + "window=8192", 1.45, 1.55, nil},
	"match-length":        {byteWith + "window=8192", 12.5, 11.5, nil},
	"time-by-depth":       {byteWith + "depth=16", 0.9, 1, []string{byteWith + "depth=8", byteWith + "depth=32"}},
	"rounds-by-depth":     {byteWith + "depth=8", 8.3, 8.5, []string{byteWith + "depth=1"}},
	"de-ratio-cost":       {"lz4-de:de=on:staleness=1024", 0.82, 0.80, []string{"lz4-de:de=off"}},
	"de-speed-cost":       {"lz4-de:de=on:staleness=1024", 0.88, 0.86, []string{"lz4-de:de=off"}},
	"block-speed":         {bitWith + "block=1000", 1.1, 1, []string{bitWith + "block=200"}},
	"block-ratio":         {bitWith + "block=200", 0.91, 0.89, []string{bitWith + "block=1000"}},
	"byte-over-bit":       {byteWith + "preset=paper:transfer=none", 3.7, 3.8, []string{bitWith + "preset=paper:transfer=none"}},
	"bit-over-zlib":       {bitInOut, 1.85, 1.75, []string{"zlib-c:level=6"}},
	"bit-ratio-cost":      {bitInOut, 0.91, 0.89, []string{"zlib-c:level=6"}},
	"byte-over-lz4":       {byteInOut, 1.25, 1.2, []string{"lz4-c:level=1"}},
	"byte-link-bound":     {byteInOut, 0.8, 0.7, nil},
	"gzip-ratio/wiki":     {"zlib-c:level=6", 3.05, 3.0, nil},
	"gzip-ratio/matrix":   {"zlib-c:level=6", 5.05, 5.1, nil},
	"energy-under-zlib":   {bitInOut, 0.84, 0.86, []string{"zlib-c:level=6"}},
	"energy-over-zstd":    {bitInOut, 1.2, 1.3, []string{"zstd:level=3"}},
	"best-staleness":      {"lz4-de:staleness=1024", 1.01, 0.99, []string{"lz4-de:staleness=64"}},
	"best-baseline-block": {"lz4:block=2097152", 0.99, 0.97, []string{"lz4:block=1000"}},
}

func TestEachClaimGetsEachVerdict(t *testing.T) {
	spoilers := map[string]func(*results.Record){
		needsGPU.what:       func(r *results.Record) { r.Device = &results.Device{Type: "cpu", LinkOut: 1} },
		needsMeter.what:     func(r *results.Record) { r.Meter = "" },
		needsRealData.what:  func(r *results.Record) { r.Dataset.Origin = results.Generated },
		needsPaperData.what: func(r *results.Record) { r.Dataset.Origin = results.File },
	}
	for _, x := range All() {
		for _, c := range x.claims {
			for _, role := range c.roles {
				id := c.id + "/" + role
				side, ok := sides[id]
				if !ok {
					side = sides[c.id]
				}
				judge := func(v float64, edit func(*results.Record)) results.Claim {
					records := []results.Record{measurement(side.spec, v)}
					for _, spec := range side.others {
						records = append(records, measurement(spec, 1))
					}
					for i := range records {
						records[i].Experiment, records[i].Dataset.Role = x.Name, role
						edit(&records[i])
					}
					all := Claims(records)
					return all[slices.IndexFunc(all, func(c results.Claim) bool { return c.ID == id })]
				}
				keep := func(*results.Record) {}
				if good, poor := judge(side.good, keep), judge(side.poor, keep); good.Verdict != results.Reproduced || poor.Verdict != results.NotReproduced {
					t.Errorf("%s: %+v and %+v", id, good, poor)
				}
				for _, n := range c.needs {
					if got := judge(side.good, spoilers[n.what]); got.Verdict != results.NotTestable || got.Reason != "needs "+n.what {
						t.Errorf("%s without %s: %+v", id, n.what, got)
					}
				}
				if got := judge(side.good, func(r *results.Record) { r.Status = "crashed" }); got.Verdict != results.NotTestable || got.Measured {
					t.Errorf("%s on failed cases: %+v", id, got)
				}
			}
		}
	}
}

func TestAGPUsRecordsComeFirst(t *testing.T) {
	var records []results.Record
	for i, spec := range []string{"strategy=de", "strategy=sc", "strategy=de", "strategy=sc"} {
		r := measurement(byteWith+spec, []float64{2, 1, 6, 1}[i])
		if r.Experiment, r.Dataset.Role = "fig09a", wiki; i < 2 {
			r.Device = nil
		}
		records = append(records, r)
	}
	if with, without := Claims(records)[0], Claims(records[:2])[0]; with.Ours.Median != 6 || without.Ours.Median != 2 || without.Verdict != results.NotTestable {
		t.Errorf("%+v and %+v", with, without)
	}
}

func TestApplyWallLog(t *testing.T) {
	start := time.Unix(1.8e9, 0)
	var log meters.Log
	for i := range 20 {
		log = append(log, meters.Reading{Time: start.Add(time.Duration(i) * time.Second), Watts: 100})
	}
	r := measurement("lz4", 1)
	r.Experiment, r.Decompress.Samples = "fig14", []results.Sample{{Start: start, Passes: 8, Seconds: 4, Span: 5}}
	got, err := ApplyWallLog([]results.Record{r}, log)
	if err != nil || math.Abs(got[0].Decompress.JoulesPerGB.Median-50) > 1e-9 || got[0].Meter != meters.WallCovers {
		t.Errorf("%+v, %v", got, err)
	}
	if _, err := ApplyWallLog([]results.Record{r}, log[2:]); err == nil {
		t.Error("a log that starts too late gave no error")
	}
}
