package gompresso

import "github.com/gompbench/gompbench/gompresso/internal/lz77"

var presets = map[Preset]Options{
	Paper: {Strategy: DE, Level: 4, BlockSize: 256 << 10, Window: 8 << 10, Lookahead: 64, SubBlock: 16, CodewordLimit: 10},
	Fast:  {Strategy: SC, Level: 5, BlockSize: 1 << 20, Window: MaxWindow, Lookahead: lz77.MaxLength, CodewordLimit: 11},
}

var levels = [...]struct {
	method lz77.Method
	depth  int
}{
	1: {lz77.Greedy, 1},
	2: {lz77.Greedy, 4},
	3: {lz77.Lazy, 8},
	4: {lz77.Lazy, 48},
	5: {lz77.Optimal, 8},
	6: {lz77.Optimal, 16},
	7: {lz77.Optimal, 32},
	8: {lz77.Optimal, 96},
	9: {lz77.Optimal, 384},
}

// Tune is temporary.
var Tune func(*lz77.Params)

// parseParams returns what resolved options ask of the parser.
func (o Options) parseParams() lz77.Params {
	p := lz77.Params{
		Window: min(o.Window, lz77.MaxOffset), Lookahead: o.Lookahead, DE: o.Strategy == DE,
		Method: levels[o.Level].method, Depth: levels[o.Level].depth, HashBytes: lz77.MinMatch,
	}
	switch {
	case o.Preset == Paper:
		p.Costs.Entropy = o.Coding == Bit && p.Method == lz77.Optimal
	case o.Coding == Byte:
		p.Costs = lz77.Costs{Sequence: 8 * lz77.Bit, Long: 32 * lz77.Bit, Overlap: 48 * lz77.Bit, Near: 8 * lz77.Bit, NearDistance: 128}
	default:
		p.Costs = lz77.Costs{Entropy: true, Sequence: 2 * lz77.Bit, Long: 8 * lz77.Bit, Overlap: 12 * lz77.Bit, Near: 2 * lz77.Bit, NearDistance: 64}
	}
	if Tune != nil {
		Tune(&p)
	}
	return p
}
