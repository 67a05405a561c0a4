package plots

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

func TestTagsDoNotOverlap(t *testing.T) {
	area := vg.Rectangle{Max: vg.Point{X: 210, Y: 210}}
	for seed := range uint64(10) {
		r := rand.New(rand.NewPCG(seed, 1))
		var tags []tag
		var sizes []vg.Point
		for i := range 16 { // in two tight clusters
			corner := vg.Point{X: vg.Length(20 + i%2*140), Y: vg.Length(40 + i%2*100)}
			tags = append(tags, tag{at: corner.Add(vg.Point{X: vg.Length(30 * r.Float64()), Y: vg.Length(50 * r.Float64())})})
			sizes = append(sizes, vg.Point{X: vg.Length(15 + r.IntN(40)), Y: 8})
		}
		boxes := placeTags(tags, sizes, nil, area)
		for i, box := range boxes {
			for j := range boxes {
				if i != j && overlap(box, boxes[j]) || nearest(box, tags[j].at) == tags[j].at || nearest(area, box.Max) != box.Max {
					t.Errorf("seed %d: tag %d covers tag or point %d, or leaves the chart", seed, i, j)
				}
			}
		}
	}
}

func TestAGPUGetsThePapersWords(t *testing.T) {
	r := results.Record{
		Adapter: "gompresso-byte", Codec: "gompresso-byte:preset=paper:backend=opencl:device=0:transfer=none",
		Params: map[string]string{"preset": "paper", "transfer": "none"},
	}
	for kind, want := range map[string]string{"gpu": "Byte paper, GPU No PCIe", "cpu": "Byte paper, OpenCL CPU"} {
		if r.Device = (&results.Device{Type: kind}); codecLabel(&r) != want {
			t.Errorf("got %q, want %q", codecLabel(&r), want)
		}
	}
}

func TestLoadTimeNamesTheBestCodec(t *testing.T) {
	codec := func(name string, packed int64, mbps float64) results.Record {
		return results.Record{Status: results.OK, Codec: name, Dataset: results.Dataset{Size: 100}, CompressedSize: packed, Decompress: &results.Timing{MBps: results.Exact(mbps)}}
	}
	// The two break even at (1/2 - 1/4) / (1/1000 - 1/4000) = 333 MB/s, and the second with no codec at 2000.
	f := loadTime([]results.Record{codec("small", 25, 1000), codec("quick", 50, 4000), codec("beaten", 50, 900)})
	if want := "Fastest: from 10.0 MB/s, small; from 339 MB/s, quick; from 2042 MB/s, not compressed."; f.notes[0] != want {
		t.Errorf("got %q", f.notes[0])
	}
}

// Stored runs must stay drawable, and a run that is cut short or has failed must say so.
func TestStoredRunsAreDrawn(t *testing.T) {
	records, err := results.Load(filepath.Join("..", "results", "testdata", "v1"))
	if err != nil {
		t.Fatal(err)
	}
	sweep := results.Filter(records, func(r *results.Record) bool { return r.Experiment == "fig09a" })
	failed := sweep[0]
	failed.Status, failed.Decompress = "crashed", nil
	for want, records := range map[string][]results.Record{"Medians of": records, "Incomplete: 1 of": sweep[:1], "no case succeeded": {failed}} {
		dir := t.TempDir()
		if _, err := Draw(records, dir); err != nil {
			t.Fatal(err)
		}
		if svg, _ := os.ReadFile(filepath.Join(dir, "fig09a.svg")); !bytes.Contains(svg, []byte(want)) {
			t.Errorf("%q is missing", want)
		}
		if err := Remove(nil, dir); err != nil {
			t.Fatal(err)
		}
		if left, _ := filepath.Glob(filepath.Join(dir, "*")); len(left) > 0 {
			t.Error(strings.Join(left, " "))
		}
	}
}
