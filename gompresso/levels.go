package gompresso

import "github.com/gompbench/gompbench/gompresso/internal/lz77"

const maxLevel = 9

// A level says how hard to search, and what to pay to save decoding time. Its prices are in
// bits, and are those of lz77.Costs. They fall as the level rises, so the ratio grows.
type level struct {
	method                         lz77.Method
	depth, farDepth, hashBytes     int
	slack                          int32
	sequence, long, overlap, stall int32
}

type levels [1 + maxLevel]level

// Byte hashes only as many bytes as make a match worth its sequence.
var byteLevels = levels{
	//  method, depth, far, hash, slack, sequence, long, overlap, stall
	1: {lz77.Quick, 1, 0, 6, 0, 22, 32, 48, 32},
	2: {lz77.Lazy, 1, 0, 6, 0, 22, 120, 120, 52},
	3: {lz77.Lazy, 3, 0, 6, 0, 22, 120, 120, 52},
	4: {lz77.Optimal, 6, 0, 6, 12, 16, 120, 120, 50},
	5: {lz77.Optimal, 6, 0, 6, 12, 12, 48, 48, 30},
	6: {lz77.Optimal, 24, 0, 6, 2, 12, 48, 48, 28},
	7: {lz77.Optimal, 48, 0, 5, 0, 12, 48, 48, 24},
	8: {lz77.Optimal, 128, 0, 4, 0, 4, 40, 40, 16},
	9: {lz77.Optimal, 256, 0, 4, 0, 1, 8, 8, 2},
}

var bitLevels = levels{
	1: {lz77.Quick, 1, 1, 6, 0, 4, 8, 12, 8},
	2: {lz77.Lazy, 2, 1, 5, 0, 4, 8, 12, 8},
	3: {lz77.Lazy, 8, 2, 5, 0, 4, 8, 12, 6},
	4: {lz77.Lazy, 48, 4, 5, 0, 3, 8, 12, 5},
	5: {lz77.Optimal, 16, 4, 4, 2, 3, 8, 12, 5},
	6: {lz77.Optimal, 6, 4, 4, 3, 4, 8, 12, 6},
	7: {lz77.Optimal, 8, 16, 4, 1, 4, 8, 12, 5},
	8: {lz77.Optimal, 16, 32, 4, 0, 3, 8, 12, 4},
	9: {lz77.Optimal, 64, 96, 4, 0, 2, 4, 6, 2},
}

// Preset Paper pays nothing for time. Its window is small, so its searches can be deep.
var paperLevels = levels{
	1: {method: lz77.Greedy, depth: 1},
	2: {method: lz77.Greedy, depth: 4},
	3: {method: lz77.Lazy, depth: 8},
	4: {method: lz77.Lazy, depth: 32},
	5: {method: lz77.Optimal, depth: 32},
	6: {method: lz77.Optimal, depth: 64},
	7: {method: lz77.Optimal, depth: 128},
	8: {method: lz77.Optimal, depth: 384},
	9: {method: lz77.Optimal, depth: 1536},
}

// parseParams returns what resolved options ask of the parser.
func (o Options) parseParams() lz77.Params {
	l := bitLevels[o.Level]
	if o.Preset == Paper {
		l = paperLevels[o.Level]
		l.farDepth, l.hashBytes = l.depth, lz77.MinMatch
	} else if o.Coding == Byte {
		l = byteLevels[o.Level]
	}
	p := lz77.Params{
		Window: o.Window, Lookahead: o.Lookahead, DE: o.Strategy == DE, Oldest: o.Ties == Oldest,
		Method: l.method, Depth: l.depth, FarDepth: l.farDepth, HashBytes: l.hashBytes, Slack: l.slack * lz77.Bit,
		Costs: lz77.Costs{
			Entropy:  o.Coding == Bit && (o.Preset == Fast || l.method == lz77.Optimal),
			Sequence: l.sequence * lz77.Bit, Long: l.long * lz77.Bit, Overlap: l.overlap * lz77.Bit, Stall: l.stall * lz77.Bit,
		},
	}
	if o.Window == MaxWindow {
		p.Window = lz77.MaxOffset
	}
	switch {
	case o.Search == Exhaustive:
		p.Method, p.HashBytes, p.Costs = lz77.Exhaustive, lz77.MinMatch, lz77.Costs{}
	case p.Method == lz77.Quick && (p.DE || p.Oldest || p.Wide()):
		p.Method = lz77.Greedy
	}
	return p
}
