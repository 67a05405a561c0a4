package plots

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

func TestLevelsMakeACurve(t *testing.T) {
	records := []results.Record{
		record("zstd:level=3", 3), record("zstd:level=12", 3.4), record("zstd:level=1", 2.6),
		record("zstd:level=9:block=4096", 2), record("snappy", 1.8), record("mine:level=2", 1.2), record("mine:level=1", 1.1),
	}
	var got []string
	for _, s := range asCurves(records, codecLabel, speed) {
		for _, l := range s.levels {
			s.name += " " + l.name + map[bool]string{true: "*"}[l.look.hollow]
		}
		got = append(got, s.name)
	}
	if want := []string{"zstd 1 3* 12", "zstd, level=9, block=4096", "snappy", "mine 1 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	wantCounts(t, svgOf(t, "fig13", records...), map[string]int{
		">zstd<": 2, ">12<": 2, "Compression speed (MB/s)": 1, "for compression, of 3 samples": 1,
		"Data: head of enwik9 (10.0 MB). ": 1, "first": 0, "prefix": 0,
	})
	wantCounts(t, svgOf(t, "fig14", records...), map[string]int{"A curve": 0})
}

func TestALevelThatSetsTheWindowStaysOnItsCurve(t *testing.T) {
	records := []results.Record{
		record("gompresso-bit:preset=fast:level=1", 2.5), record("gompresso-bit:level=7", 3), record("gompresso-bit:level=9:window=4096", 2),
	}
	for i, window := range []string{"65536", "1048576", "4096"} {
		records[i].Params["preset"], records[i].Params["window"] = "fast", window
	}
	if got := asCurves(records, codecLabel, speed); len(got) != 2 || len(got[0].points) != 2 {
		t.Errorf("got %+v, want a curve of two levels, and a point", got)
	}
}

func TestRunsWithoutCompressionHaveOnePanel(t *testing.T) {
	r := record("gompresso-bit:preset=paper", 2.4)
	r.Compress = nil
	wantCounts(t, svgOf(t, "fig13", r), map[string]int{">Bit paper<": 1, "Compression speed": 0, "A curve": 0, "for compression": 0})
}

func TestCompressionIsNeverADevices(t *testing.T) {
	onGPU := record("gompresso-bit:preset=paper:backend=opencl:transfer=in", 2.4)
	onGPU.Device = &results.Device{Type: "gpu"}
	wantCounts(t, svgOf(t, "fig13", onGPU), map[string]int{">Bit paper, GPU In<": 1, ">Bit paper<": 1})
	wantCounts(t, svgOf(t, "fig13", record("gompresso-bit:preset=paper", 2.4), onGPU), map[string]int{">Bit paper, GPU In<": 1, ">Bit paper<": 2})
}

func TestUntimedRecordsAreNotDrawn(t *testing.T) {
	own, extra := record("gompresso-bit:preset=paper:block=32768", 2.4), untimed(record("gompresso-bit:preset=paper:block=32768:search=exhaustive", 9))
	for _, name := range []string{"fig12", "fig13"} {
		if svgOf(t, name, own, extra) != svgOf(t, name, own) {
			t.Errorf("an untimed record changes %s", name)
		}
		wantCounts(t, svgOf(t, name, extra), map[string]int{"no case was timed": 1})
	}
}

func TestTagsKeepOffCurves(t *testing.T) {
	path := []vg.Point{{X: 20, Y: 100}, {X: 90, Y: 102}, {X: 120, Y: 99}, {X: 123, Y: 100}}
	s := series{name: "codec", look: looks["zstd"]}
	for i := range path {
		s.levels = append(s.levels, level{name: fmt.Sprint(i + 1)})
	}
	tags := curveTags(s, path)
	var texts []string
	var sizes []vg.Point
	for _, tag := range tags {
		texts, sizes = append(texts, tag.text), append(sizes, vg.Point{X: vg.Length(6 * len(tag.text)), Y: 8})
	}
	if want := []string{"1", "2", "", "4", "codec"}; !slices.Equal(texts, want) {
		t.Errorf("got %q, want %q", texts, want)
	}
	for i, box := range placeTags(tags, sizes, [][]vg.Point{path}, vg.Rectangle{Max: vg.Point{X: 200, Y: 200}}) {
		if overlap(box, vg.Rectangle{Min: vg.Point{X: 20, Y: 100}, Max: vg.Point{X: 123, Y: 100.5}}) {
			t.Errorf("%q is on the curve", texts[i])
		}
	}
}
