package warp

import (
	"testing"

	"github.com/gompbench/gompbench/kernels"
)

func TestTransactionsByHand(t *testing.T) {
	for name, c := range map[string]struct {
		spans      []span
		settled    int
		lane, warp int64
	}{
		"an aligned word":                {[]span{{64, 0, 8, false}}, 64, 2, 2},
		"neighbours share their stores":  {[]span{{128, 0, 8, false}, {136, 32, 8, false}, {144, 64, 8, false}}, 128, 4, 4},
		"7 bytes from across a segment":  {[]span{{65, 28, 7, false}}, 64, 2 + 3, 3},
		"a source that is being written": {[]span{{44, 40, 4, true}}, 44, 8, 2},
		"40 bytes are two turns":         {[]span{{64, 0, 40, false}}, allSettled, 10, 4},
	} {
		var got kernels.Counters
		if (&meter{spans: c.spans}).count(&got, c.settled); got.LaneTransactions != c.lane || got.WarpTransactions != c.warp {
			t.Errorf("%s: %d by lane and %d by warp", name, got.LaneTransactions, got.WarpTransactions)
		}
	}
}

// Bytewise returns a decoder that also counts as if each lane moved its span a byte at a time.
func Bytewise(transactions *int64) *Decoder {
	d := &Decoder{CountTransactions: true}
	d.meter.observe = func(spans []span) {
		var both [2]access
		for i := range 256 {
			for _, s := range spans {
				if i < s.count {
					both[0].touch(s.from + i)
					both[1].touch(s.to + i)
				}
			}
			*transactions += issue(both[:])
		}
	}
	return d
}
