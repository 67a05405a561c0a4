package warp

import "testing"

func TestTransactionsByHand(t *testing.T) {
	for name, c := range map[string]struct {
		spans       []span
		settled     int
		lane, teams int64
	}{
		"an aligned word": {[]span{{64, 0, 8, false}}, 64, 2, 2},
		"neighbours share their stores": {
			[]span{{128, 0, 8, false}, {136, 32, 8, false}, {144, 64, 8, false}}, 128, 4, 4,
		},
		"7 bytes from across a segment":  {[]span{{65, 28, 7, false}}, 64, 2 + 3, 3},
		"a source that is being written": {[]span{{44, 40, 4, true}}, 44, 8, 2},
		"two teams have 16 lanes each":   {[]span{{64, 0, 24, false}, {96, 32, 8, false}}, 64, 4 + 2 + 2, 4 + 2},
		"40 bytes are two turns":         {[]span{{64, 0, 40, false}}, allSettled, 10, 4},
	} {
		teams := byTeams(c.spans)
		if lane := (&meter{spans: c.spans}).byLane(c.settled); lane != c.lane || teams != c.teams {
			t.Errorf("%s: %d by lane and %d by teams", name, lane, teams)
		}
	}
}

func TestTransactionsOfRowsByHand(t *testing.T) {
	for name, c := range map[string]struct {
		spans []span
		want  int64
	}{
		"nothing to copy":              {[]span{{64, 0, 0, false}}, 0},
		"neighbours share a store":     {[]span{{128, 0, 8, false}, {136, 32, 8, false}, {150, 8, 8, false}}, 2 + 1},
		"a span across two rows":       {[]span{{92, 0, 8, false}}, 2 + 2},
		"a source across two segments": {[]span{{64, 28, 8, false}}, 2 + 1},
		"an empty row costs nothing":   {[]span{{64, 0, 4, false}, {130, 4, 4, false}}, 2 + 2},
	} {
		if got := byRows(c.spans); got != c.want {
			t.Errorf("%s: %d, want %d", name, got, c.want)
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
