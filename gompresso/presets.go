package gompresso

import "github.com/gompbench/gompbench/gompresso/internal/lz77"

var presets = map[Preset]Options{
	Paper: {Strategy: DE, Level: 4, BlockSize: 256 << 10, Window: 8 << 10, Lookahead: 64, SubBlock: 16, CodewordLimit: 10},
	Fast:  {Strategy: SC, Level: 3, BlockSize: 1 << 20, Window: MaxWindow, Lookahead: lz77.MaxLength, CodewordLimit: 11},
}

const (
	// fastByteLevel is Byte's level under preset Fast.
	fastByteLevel = 5
	// From firstWideLevel on, Bit in planes has a window of its block, and wideWindow at least.
	firstWideLevel, wideWindow = 6, 1 << 20
)
