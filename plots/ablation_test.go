package plots

import (
	"slices"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/results"
)

func ablationRecords() []results.Record {
	const bit, byteCoding = "gompresso-bit:preset=paper:search=exhaustive", "gompresso-byte:preset=paper:search=exhaustive"
	records := []results.Record{
		record(bit, 2), record(bit+":strategy=mrr", 2.2), record(bit+":strategy=mrr:window=32768", 2.42),
		record(bit+":strategy=mrr:window=32768:cwl=12", 2.5), record(bit+":strategy=mrr:window=32768:cwl=12:search=chains:level=5", 3),
		record("zlib-c", 3.1), record(byteCoding, 1.6), record(byteCoding+":strategy=mrr", 2),
		untimed(record(bit+":window=32768", 2.3)), untimed(record(bit+":search=chains:level=5", 2.1)),
	}
	for i := range records {
		records[i].Plan.Index = i
	}
	return records
}

func TestStepsAreNamedByWhatChanged(t *testing.T) {
	const start, parse, goal = "preset paper", "greedy to optimal parse +20.0% +5.0%", "zlib-c, the goal"
	for missing, want := range map[int][]string{
		-1: {start, "no DE +10.0% +10.0%", "window 8KiB to 32KiB +10.0% +15.0%", "codeword limit 10 to 12 +3.3%", parse, goal},
		2:  {start, "no DE +10.0% +10.0%", "codeword limit 10 to 12, window 8KiB to 32KiB +13.6%", parse, goal},
		0:  {"preset paper, strategy mrr", "window 8KiB to 32KiB +10.0% +10.0%", "codeword limit 10 to 12 +3.3%", "greedy to optimal parse +20.0%", goal},
	} {
		records := results.Filter(ablationRecords(), func(r *results.Record) bool { return r.Plan.Index != missing })
		slices.Reverse(records)
		var got []string
		for _, s := range ablationSteps(records) {
			got = append(got, strings.TrimSpace(s.name+" "+s.gain+" "+s.alone))
		}
		if !slices.Equal(got, want) {
			t.Errorf("without case %d: got %q, want %q", missing, got, want)
		}
	}
}

func TestDEIsComparedWithItsOwnAbsence(t *testing.T) {
	records := ablationRecords()
	wantCounts(t, svgOf(t, "ablation-de", records...), map[string]int{">Bit<": 3, ">Byte<": 3, ">-9.1%<": 1, ">-20.0%<": 1})
	wantCounts(t, svgOf(t, "ablation-de", slices.Delete(records, 1, 2)...), map[string]int{">Bit<": 0, ">Byte<": 3})
}

// A shard, or a run that was cut short, may have any one of the cases.
func TestAnyOneCaseIsDrawn(t *testing.T) {
	for _, r := range ablationRecords() {
		for _, name := range []string{"ablation", "ablation-de", "fig09a", "fig09c"} {
			svgOf(t, name, r)
		}
	}
}
