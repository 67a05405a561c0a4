package experiments

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gompbench/gompbench/experiments/internal/judge"
	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// A measurement is a case on a GPU machine with a meter and the paper's data. All its
// measures are v, but for those of the warp.
func measurement(spec string, v float64) results.Record {
	parts := strings.Split(spec, ":")
	e := results.Estimate{Median: v, Low: v * 0.99, High: v * 1.01}
	r := results.Record{
		Status: results.OK, Codec: parts[0], Adapter: parts[0], Params: map[string]string{}, Meter: meters.WallCovers,
		Dataset: results.Dataset{Origin: results.Paper, Size: 1e9}, CompressedSize: int64(1e9 / v),
		Compress: &results.Timing{MBps: e}, Decompress: &results.Timing{MBps: e, JoulesPerGB: e},
		Counts: &results.Counts{Groups: 100, Rounds: int64(100 * v), Matches: 100, MatchBytes: int64(100 * v), RoundBytes: []int64{100}, CopySteps: int64(1e6 / v)},
	}
	for _, part := range parts[1:] {
		key, value, _ := strings.Cut(part, "=")
		r.Params[key] = value
	}
	if r.Dataset.Depth = int(r.Number("depth")); strings.HasPrefix(spec, "gompresso") {
		r.Device = &results.Device{Type: "gpu", LinkOut: 1}
		r.Params["search"], r.Params["ties"] = "exhaustive", cmp.Or(r.Params["ties"], "nearest")
	}
	return r
}

const (
	byteWith, bitWith   = "gompresso-byte:", "gompresso-bit:"
	papersBit           = bitWith + "strategy=de:window=8192:lookahead=64:block=262144:subblock=16:"
	byteInOut, bitInOut = byteWith + "preset=paper:transfer=inout", bitWith + "preset=paper:transfer=inout"
)

// sides gives each claim a case, values of it that bear the claim out and that do not, and
// the cases beside it, whose value is 1.
var sides = map[string]struct {
	spec       string
	good, poor float64
	others     []string
}{
	"de-over-sc":          {byteWith + "strategy=de", 5.6, 4.5, []string{byteWith + "strategy=sc"}},
	"de-over-mrr":         {byteWith + "strategy=de", 2.5, 3.4, []string{byteWith + "strategy=mrr"}},
	"mrr-over-sc":         {byteWith + "strategy=mrr", 1.11, 0.9, []string{byteWith + "strategy=sc"}},
	"spill-over-mrr":      {byteWith + "strategy=mrr-spill", 0.99, 1.22, []string{byteWith + "strategy=mrr"}},
	"de-over-link":        {byteWith + "strategy=de", 1.1, 0.9, nil},
	"rounds/wiki":         {byteWith + "window=8192", 3.7, 3.8, nil},
	"rounds/matrix":       {byteWith + "window=8192", 3.1, 2.9, nil},
	"later-bytes":         {byteWith + "window=8192", 1.45, 1.55, nil},
	"match-length":        {byteWith + "window=8192", 12.5, 11.5, nil},
	"time-by-depth":       {byteWith + "depth=16", 0.9, 1.11, []string{byteWith + "depth=8", byteWith + "depth=32"}},
	"rounds-by-depth":     {byteWith + "depth=8", 8.3, 8.5, []string{byteWith + "depth=1"}},
	"de-ratio-cost":       {"lz4-de:de=on:staleness=1024", 0.82, 0.80, []string{"lz4-de:de=off"}},
	"de-speed-cost":       {"lz4-de:de=on:staleness=1024", 0.97, 0.78, []string{"lz4-de:de=off"}},
	"block-speed":         {bitWith + "block=1000", 1.11, 0.9, []string{bitWith + "block=200"}},
	"block-ratio":         {bitWith + "block=200", 0.91, 0.89, []string{bitWith + "block=1000"}},
	"byte-over-bit":       {byteWith + "preset=paper:transfer=none", 3.3, 4.2, []string{bitWith + "preset=paper:transfer=none"}},
	"bit-over-zlib":       {bitInOut, 2, 1.6, []string{"zlib-c:level=6"}},
	"bit-ratio-cost":      {bitInOut, 0.91, 0.89, []string{"zlib-c:level=6"}},
	"byte-over-lz4":       {byteInOut, 1.35, 1.09, []string{"lz4-c:level=1"}},
	"byte-link-bound":     {byteInOut, 0.8, 0.7, nil},
	"gzip-ratio/wiki":     {"zlib-c:level=6", 3.05, 3.0, nil},
	"gzip-ratio/matrix":   {"zlib-c:level=6", 5.05, 5.1, nil},
	"energy-under-zlib":   {bitInOut, 0.76, 0.95, []string{"zlib-c:level=6"}},
	"energy-over-zstd":    {bitInOut, 1.1, 1.4, []string{"zstd:level=3"}},
	"best-staleness":      {"lz4-de:staleness=1024", 1.01, 0.99, []string{"lz4-de:staleness=64"}},
	"best-baseline-block": {"lz4:block=2097152", 1, 0.8, []string{"lz4:block=1000"}},
	"loss-from-cwl":       {papersBit + "cwl=12", 1.6, 1.4, []string{papersBit + "cwl=10", "zlib-c:level=6:v=2"}},
}

// judged returns the claim with an id, on records that are given its experiment and role.
func judged(t *testing.T, id string, records []results.Record, edits ...func(*results.Record)) results.Claim {
	t.Helper()
	name, role, _ := strings.Cut(id, "/")
	records = slices.Clone(records)
	for i := range records {
		for _, x := range All() {
			if slices.ContainsFunc(x.claims, func(c judge.Claim) bool { return c.ID == name }) {
				records[i].Experiment, records[i].Dataset.Role = x.Name, role
			}
		}
		for _, edit := range edits {
			edit(&records[i])
		}
	}
	all := Claims(records)
	return all[slices.IndexFunc(all, func(c results.Claim) bool { return c.ID == id })]
}

func casesOf(id string, good bool) []results.Record {
	side, ok := sides[id]
	if name, _, _ := strings.Cut(id, "/"); !ok {
		side = sides[name]
	}
	records := []results.Record{measurement(side.spec, map[bool]float64{true: side.good, false: side.poor}[good])}
	for _, spec := range side.others {
		records = append(records, measurement(spec, 1+float64(strings.Count(spec, "v=2"))))
	}
	return records
}

func withoutGPU(r *results.Record) { r.Device = &results.Device{Type: "cpu", LinkOut: 1} }

func onAHead(r *results.Record) {
	r.Dataset.Origin, r.Dataset.Of = results.Head, map[string]string{wiki: "enwik9", matrix: "hollywood-2009"}[r.Dataset.Role]
}

func TestEachClaimGetsEachVerdict(t *testing.T) {
	spoilers := map[string]func(*results.Record){
		judge.NeedsGPU.What:         withoutGPU,
		judge.NeedsMeter.What:       func(r *results.Record) { r.Meter = "CPU packages (RAPL) + the GPU board (NVML)" },
		judge.NeedsCard.What:        func(r *results.Record) { r.Device = &results.Device{Type: "gpu", Integrated: true, LinkOut: 1} },
		judge.NeedsPaperSearch.What: func(r *results.Record) { r.Params["search"] = "chains" },
		judge.NeedsLargeInput.What:  func(r *results.Record) { r.Machine.Cache = 1 << 30 },
		judge.NeedsWholeSet.What:    onAHead,
	}
	for _, x := range All() {
		for _, c := range x.claims {
			for _, role := range c.Roles {
				id := c.ID + "/" + role
				if good, poor := judged(t, id, casesOf(id, true)), judged(t, id, casesOf(id, false)); good.Verdict != results.Reproduced || poor.Verdict != results.NotReproduced {
					t.Errorf("%s: %+v and %+v", id, good, poor)
				}
				for _, n := range c.Needs {
					if got := judged(t, id, casesOf(id, true), spoilers[n.What]); got.Verdict != results.NotTestable || got.Reason != "needs "+n.What || got.Indication == "" {
						t.Errorf("%s without %s: %+v", id, n.What, got)
					}
				}
				for _, origin := range []results.Origin{results.Generated, results.File} {
					got := judged(t, id, casesOf(id, true), func(r *results.Record) { r.Dataset.Origin = origin })
					if (got.Verdict == results.NotTestable) != (role != nesting) {
						t.Errorf("%s on data of origin %s: %+v", id, origin, got)
					}
				}
				if got := judged(t, id, casesOf(id, true), func(r *results.Record) { r.Status = "crashed" }); got.Verdict != results.NotTestable || got.Measured {
					t.Errorf("%s on failed cases: %+v", id, got)
				}
			}
		}
	}
}

func TestAHeadCountsOnlyForItsOwnSet(t *testing.T) {
	cases := casesOf("match-length/wiki", true)
	if got := judged(t, "match-length/wiki", cases, onAHead); got.Verdict != results.Reproduced || !strings.Contains(got.Basis, "head of enwik9") {
		t.Errorf("%+v", got)
	}
	if got := judged(t, "match-length/matrix", cases, onAHead, func(r *results.Record) { r.Dataset.Of = "enwik9" }); got.Verdict != results.NotTestable {
		t.Errorf("%+v", got)
	}
}

func TestDoubtfulValuesAreInconclusive(t *testing.T) {
	near := []results.Record{measurement(byteWith+"strategy=de", 5.2), measurement(byteWith+"strategy=sc", 1)}
	if got := judged(t, "de-over-sc/wiki", near); got.Verdict != results.Inconclusive || !got.Holds {
		t.Errorf("near the bound: %+v", got)
	}
	few := func(r *results.Record) { r.Decompress.MBps.Low, r.Decompress.MBps.High = 0, 0 }
	if got := judged(t, "de-over-sc/wiki", casesOf("de-over-sc", false), few); got.Verdict != results.Inconclusive {
		t.Errorf("without an interval: %+v", got)
	}
	for oldest, want := range map[float64]results.Verdict{2.2: results.Inconclusive, 2.4: results.Reproduced} {
		ties := []results.Record{measurement(byteWith+"window=8192", 3.3), measurement(byteWith+"window=8192:ties=oldest", oldest)}
		if got := judged(t, "rounds/wiki", ties); got.Verdict != want || strings.Contains(got.Reason, "tie rule") != (want == results.Inconclusive) {
			t.Errorf("%v rounds with the oldest match: %+v", oldest, got)
		}
	}
}

func TestOnlyCountsIndicateHowStrategiesRank(t *testing.T) {
	slowOnACPU := func(r *results.Record) { r.Decompress = &results.Timing{MBps: results.Exact(1)} }
	for good, want := range map[bool]string{true: "agrees: 5.60, from counted steps", false: "disagrees: 4.50, from counted steps"} {
		if got := judged(t, "de-over-sc/wiki", casesOf("de-over-sc", good), withoutGPU, slowOnACPU); !strings.HasPrefix(got.Indication, want) {
			t.Errorf("%q, want %q", got.Indication, want)
		}
	}
	fewSaved := func(r *results.Record) { r.Counts.LaneTransactions = 1000 }
	if got := judged(t, "de-over-sc/wiki", casesOf("de-over-sc", true), withoutGPU, fewSaved); !strings.HasPrefix(got.Indication, "unclear: 5.60 by steps; 1.00 by transactions") {
		t.Errorf("where the counts differ: %q", got.Indication)
	}
	fitted := func(r *results.Record) { r.Dataset.Origin, r.Dataset.Name = results.Generated, "hollywood-like" }
	if got := judged(t, "gzip-ratio/matrix", casesOf("gzip-ratio/matrix", true), fitted); !strings.HasPrefix(got.Indication, "none:") {
		t.Errorf("a calibrated stand-in indicates %q", got.Indication)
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

func TestAMeterMustSeeTheHostAndTheCard(t *testing.T) {
	for covers, want := range map[string]string{"CPU packages (RAPL)": "none", "the GPU board (NVML)": "none", "CPU packages (RAPL) + the GPU board (NVML)": "agrees"} {
		if got := judged(t, "energy-over-zstd/wiki", casesOf("energy-over-zstd", true), func(r *results.Record) { r.Meter = covers }); !strings.HasPrefix(got.Indication, want) {
			t.Errorf("%s: %q", covers, got.Indication)
		}
	}
}

func TestNoClaimRestsOnOurOwnCopy(t *testing.T) {
	ours := append([]results.Record{measurement(byteWith+"strategy=de:copy=warp", 9)}, casesOf("de-over-sc", false)...)
	if got := judged(t, "de-over-sc/wiki", ours); got.Verdict != results.NotReproduced {
		t.Errorf("%+v", got)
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
