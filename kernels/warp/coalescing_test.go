package warp_test

import (
	"os"
	"testing"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/warp"
	"github.com/gompbench/gompbench/synth"
)

// With -v, and a file in GOMPBENCH_TEXT, this prints the table of docs/gpu.md.
func TestTheWarpsCopyTakesAQuarterOfTheTransactions(t *testing.T) {
	data, err := os.ReadFile(os.Getenv("GOMPBENCH_TEXT"))
	if err != nil {
		data = synth.Wiki(256<<10, 1)
	}
	for _, s := range []kernels.Strategy{kernels.SC, kernels.MRR, kernels.DE} {
		packed, _ := gompresso.Compress(nil, data, gompresso.Options{Coding: gompresso.Byte, Preset: gompresso.Paper, Strategy: s})
		blocks, _ := gompresso.Blocks(packed)
		var bytewise int64
		d := warp.Bytewise(&bytewise)
		for _, b := range blocks {
			if err := d.Decode(make([]byte, b.Size), b.Block, s); err != nil {
				t.Fatal(err)
			}
		}
		c := d.Counters
		bytewise += 5 * c.Groups // for the sequences
		t.Logf("%s: %d a group by bytes, %d by lane, %d by warp", s, bytewise/c.Groups, c.LaneTransactions/c.Groups, c.WarpTransactions/c.Groups)
		if c.LaneTransactions >= bytewise || c.WarpTransactions > bytewise/4 {
			t.Error("too many")
		}
	}
}
