package warp

import (
	"math"
	"math/bits"
	"slices"

	"github.com/gompbench/gompbench/kernels"
)

// This file counts the memory transactions of kernels/opencl/copy.cl, access by access.
// docs/gpu.md states the model.

const (
	segmentBytes = 32
	allSettled   = math.MaxInt
)

// A span is a copy that one lane has to make.
type span struct {
	to, from, count int
	leads           bool // nothing behind it waits to be written
}

// An access is one load or store of the whole warp.
type access struct {
	segments [kernels.WarpSize]int
	count    int
}

func (a *access) touch(address int) {
	segment := address / segmentBytes
	if a.count == 0 || a.segments[a.count-1] != segment && !slices.Contains(a.segments[:a.count], segment) {
		a.segments[a.count] = segment
		a.count++
	}
}

// issue returns the transactions of some accesses, and clears them for the next.
func issue(accesses []access) (transactions int64) {
	for i := range accesses {
		transactions, accesses[i].count = transactions+int64(accesses[i].count), 0
	}
	return transactions
}

// A meter is the memory that counting needs.
type meter struct {
	// In one step of copy_by_lane: the two words, the six pieces, and each single byte both ways.
	words  [2]access
	pieces [6]access
	bytes  [2 * bytesPerStep]access
	spans  []span

	observe func([]span) // for tests
}

// count adds the transactions of a round, under both ways of copying. Other lanes may be
// writing from settled on.
func (m *meter) count(c *kernels.Counters, settled int) {
	if m.observe != nil {
		m.observe(m.spans)
	}
	c.WarpTransactions += m.byWarp(settled != allSettled)
	c.LaneTransactions += m.byLane(settled)
}

// byLane is copy_by_lane. It uses the spans up.
func (m *meter) byLane(settled int) (transactions int64) {
	for len(m.spans) > 0 {
		byBytes, busy := false, m.spans[:0]
		for _, s := range m.spans {
			n := min(s.count, bytesPerStep-s.to%bytesPerStep)
			if wordsEnd := (s.from + n + 7) &^ 7; s.leads && wordsEnd <= s.to || !s.leads && wordsEnd <= settled {
				m.moveWord(s, n)
			} else {
				for i := range n {
					m.bytes[2*i].touch(s.from + i)
					m.bytes[2*i+1].touch(s.to + i)
				}
				byBytes = true
			}
			if s.count > n {
				busy = append(busy, span{s.to + n, s.from + n, s.count - n, s.leads})
			}
		}
		if m.spans, transactions = busy, transactions+issue(m.words[:])+issue(m.pieces[:]); byBytes {
			transactions += issue(m.bytes[:])
		}
	}
	return transactions
}

// moveWord is load_bytes and store_bytes.
func (m *meter) moveWord(s span, n int) {
	if m.words[0].touch(s.from); s.from%8+n > 8 {
		m.words[1].touch(s.from + n - 1)
	}
	for i, size := range [...]int{1, 2, 8, 4, 2, 1} {
		if aligns := i < 2; n >= size && (!aligns || s.to&size != 0) {
			m.pieces[i].touch(s.to)
			s.to, n = s.to+size, n-size
		}
	}
}

// byWarp is copy_by_warp.
func (m *meter) byWarp(isMatch bool) (transactions int64) {
	load, store, lane := &m.words[0], &m.words[1], 0
	for _, s := range m.spans {
		for i, from := 0, s.from; i < s.count; i++ {
			load.touch(from)
			store.touch(s.to + i)
			if from++; isMatch && from == s.to {
				from = s.from
			}
			if lane++; lane%kernels.WarpSize == 0 {
				transactions += issue(m.words[:])
			}
		}
	}
	return transactions + issue(m.words[:])
}

// countLiterals counts the reading of a group's sequences, and the copying of its literal strings.
func (g *group) countLiterals(literalPos *register, used int) {
	if g.meter == nil {
		return
	}
	// One load takes the tokens, and two the offsets.
	reading := int64(1 + 2*((2*g.lanes+segmentBytes-1)/segmentBytes))
	g.counters.LaneTransactions += reading
	g.counters.WarpTransactions += reading
	for lane, n := range g.literalLength {
		if n > 0 {
			g.meter.spans = append(g.meter.spans, span{g.writePos[lane] - n, used + literalPos[lane], n, false})
		}
	}
	g.meter.count(g.counters, allSettled)
}

// countMatches counts a round.
func (g *group) countMatches(active uint32, leader int) {
	if g.meter == nil {
		return
	}
	for ; active != 0; active &= active - 1 {
		lane := bits.TrailingZeros32(active)
		g.meter.spans = append(g.meter.spans, span{g.writePos[lane], g.readPos[lane], g.length[lane], lane == leader})
	}
	settled := g.start
	if leader != noLane {
		settled = g.writePos[leader]
	}
	g.meter.count(g.counters, settled)
}
