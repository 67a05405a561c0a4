package gompresso

import "github.com/gompbench/gompbench/gompresso/internal/lz77"

var presets = map[Preset]Options{
	Paper: {Strategy: DE, Level: 4, BlockSize: 256 << 10, Window: 8 << 10, Lookahead: 64, SubBlock: 16, CodewordLimit: 10},
	Fast:  {Strategy: SC, Level: 3, BlockSize: 1 << 20, Window: MaxWindow, Lookahead: lz77.MaxLength, CodewordLimit: 11},
}

// fastByteLevel is Byte's level under preset Fast. It owes a tenth of its decoding speed to
// the optimal parse.
const fastByteLevel = 5

var levels = [...]struct {
	method lz77.Method
	depth  int
	slack  int32
}{
	1: {method: lz77.Greedy, depth: 1},
	2: {method: lz77.Greedy, depth: 4},
	3: {method: lz77.Lazy, depth: 8},
	4: {method: lz77.Lazy, depth: 32},
	5: {method: lz77.Optimal, depth: 8, slack: 3 * lz77.Bit},
	6: {method: lz77.Optimal, depth: 16, slack: lz77.Bit},
	7: {method: lz77.Optimal, depth: 32},
	8: {method: lz77.Optimal, depth: 96},
	9: {method: lz77.Optimal, depth: 384},
}

// What preset Fast pays, in bits, to save decoding time. Byte pays so much for a
// sequence that a match must have 6 bytes to be worth one.
var (
	byteCosts = lz77.Costs{Sequence: 22 * lz77.Bit, Long: 32 * lz77.Bit, Overlap: 48 * lz77.Bit, Near: 32 * lz77.Bit, NearDistance: 64}
	bitCosts  = lz77.Costs{Entropy: true, Sequence: 4 * lz77.Bit, Long: 8 * lz77.Bit, Overlap: 12 * lz77.Bit, Near: 8 * lz77.Bit, NearDistance: 64}
)

// parseParams returns what resolved options ask of the parser.
func (o Options) parseParams() lz77.Params {
	p := lz77.Params{
		Window: min(o.Window, lz77.MaxOffset), Lookahead: o.Lookahead, DE: o.Strategy == DE, Oldest: o.Ties == Oldest,
		Method: levels[o.Level].method, Depth: levels[o.Level].depth, Slack: levels[o.Level].slack, HashBytes: lz77.MinMatch,
	}
	switch {
	case o.Search == Exhaustive:
		p.Method = lz77.Exhaustive
	case o.Preset == Paper && p.Method == lz77.Optimal:
		p.Costs.Entropy, p.Depth, p.Slack = o.Coding == Bit, 4*p.Depth, 0 // its window is small
	case o.Preset == Paper: // the longest match wins
	case o.Coding == Byte:
		// Its chains hold only matches that are worth having, and its prices move by whole bytes.
		p.Costs, p.HashBytes, p.Depth, p.Slack = byteCosts, 6, (p.Depth+1)/2, 4*p.Slack
	default:
		p.Costs = bitCosts
	}
	return p
}
