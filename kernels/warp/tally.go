package warp

import (
	"sync"

	"github.com/gompbench/gompbench/kernels"
)

// Tally is a [Backend] that adds up the counters of all the decoders it has made.
// The zero value is ready for use.
type Tally struct {
	Backend
	mu       sync.Mutex
	decoders []*Decoder
}

// NewDecoder returns a new [Decoder].
func (t *Tally) NewDecoder() kernels.Decoder {
	t.mu.Lock()
	defer t.mu.Unlock()
	d := &Decoder{CountTransactions: true}
	t.decoders = append(t.decoders, d)
	return d
}

// Counters returns the sum. No decoder may be running.
func (t *Tally) Counters() (sum kernels.Counters) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, d := range t.decoders {
		sum.Add(d.Counters)
	}
	return sum
}
