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
		options := gompresso.Options{Coding: gompresso.Byte, Preset: gompresso.Paper, Strategy: s}
		packed, err := gompresso.Compress(nil, data, options)
		if err != nil {
			t.Fatal(err)
		}
		blocks, err := gompresso.Blocks(packed)
		if err != nil {
			t.Fatal(err)
		}
		var bytewise int64
		d := warp.Bytewise(&bytewise)
		for _, b := range blocks {
			if err := d.Decode(make([]byte, b.Size), b.Block, s); err != nil {
				t.Fatal(err)
			}
		}
		c := d.Counters
		bytewise += 5 * c.Groups // for the sequences
		t.Logf("%s: transactions per group are %d by bytes, %d by lane, %d by warp",
			s, bytewise/c.Groups, c.LaneTransactions/c.Groups, c.WarpTransactions/c.Groups)
		if c.LaneTransactions >= bytewise || c.WarpTransactions > bytewise/4 {
			t.Errorf("%s: want fewer by lane than by bytes, and at most a quarter as many by warp", s)
		}
	}
}
