package gompresso

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/gompresso/internal/huffman"
	"github.com/gompbench/gompbench/gompresso/internal/lz77"
	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/cpu"
	"github.com/gompbench/gompbench/kernels/warp"
)

// Coding chooses between ratio and speed.
type Coding string

// The codings.
const (
	Bit  Coding = "bit"  // Gompresso/Bit: LZ77 and Huffman coding, like DEFLATE
	Byte Coding = "byte" // Gompresso/Byte: LZ77 alone, like LZ4
)

// A Preset gives the options that are left at zero their values.
type Preset string

// The presets.
const (
	Fast  Preset = "fast"  // what decodes fastest on a CPU at a good ratio
	Paper Preset = "paper" // the paper's parameters and layout
)

// Search is the way in which the compressor finds matches.
type Search string

// The searches.
const (
	Chains Search = "chains" // search hash tables or hash chains, as hard as the level says
	// Exhaustive is the paper's search: the longest match in the window, taken greedily.
	// The level then has no effect.
	Exhaustive Search = "exhaustive"
)

// Ties says which of two equally long matches the compressor takes. The paper leaves it open.
type Ties string

// The rules for ties.
const (
	Nearest Ties = "nearest"
	Oldest  Ties = "oldest"
)

// Strategy is the way back-references are resolved.
type Strategy = kernels.Strategy

// The strategies. Data compressed with DE decodes under all three, any other under
// SC and MRR.
const (
	SC  = kernels.SC
	MRR = kernels.MRR
	DE  = kernels.DE
)

// The limits of the format. A decoder refuses a header past them.
const (
	MaxBlockSize = 16 << 20
	MaxWindow    = 64 << 10 // of Byte, and of Bit in sub-blocks
	// MaxWideWindow is that of Bit in planes. A window past MaxWindow needs format version 2.
	MaxWideWindow = 4 << 20
)

const (
	minBlockSize     = 64
	minWindow        = 16
	maxSubBlock      = 1 << 16
	minCodewordLimit = 9 // enough for every literal and length at once
	maxThreads       = 4096
)

// Options say how to compress. The zero value is Gompresso/Bit with preset Fast.
type Options struct {
	Coding Coding
	Preset Preset
	// Strategy DE turns Dependency Elimination on, and SC or MRR turns it off.
	Strategy Strategy
	// Level is the effort, from 1 (one hash look-up per match) to 9 (a deep optimal parse).
	Level int

	BlockSize int // bytes, from 64 to MaxBlockSize
	Window    int // bytes, from 16 to MaxWindow or MaxWideWindow
	Lookahead int // the longest match, from 4 to 255
	// SubBlock is the sequences in a sub-block of Bit, up to 65536. Preset Fast has
	// no sub-blocks unless this is set: it codes in planes.
	SubBlock int
	// CodewordLimit is the longest codeword of Bit, from 9 to 12 bits.
	CodewordLimit int

	NoChecksum bool // leave out the checksum of each block
	Threads    int  // 0 means one a processor

	Search Search // Chains if empty
	Ties   Ties   // Nearest if empty
	// Matcher, if set, does the Exhaustive search on a device; see package kernels/opencl.
	// The bytes written are the same.
	Matcher kernels.Matcher
}

// Resolve returns o with the values of its preset filled in, or an error that names
// an option that is out of range.
func (o Options) Resolve() (Options, error) {
	o.Coding, o.Preset = cmp.Or(o.Coding, Bit), cmp.Or(o.Preset, Fast)
	if o.Matcher != nil {
		if o.Search = cmp.Or(o.Search, Exhaustive); o.Search != Exhaustive {
			return o, fmt.Errorf("%w: a device has only the exhaustive search", ErrOption)
		}
	}
	o.Search, o.Ties = cmp.Or(o.Search, Chains), cmp.Or(o.Ties, Nearest)
	preset := presets[o.Preset]
	if o.Preset == Fast && o.Coding == Byte {
		preset.Level = fastByteLevel
	}
	o.Strategy = cmp.Or(o.Strategy, preset.Strategy)
	o.Level = cmp.Or(o.Level, preset.Level)
	o.Lookahead = cmp.Or(o.Lookahead, preset.Lookahead)
	o.SubBlock = cmp.Or(o.SubBlock, preset.SubBlock)
	preset = o.widen(preset)
	o.BlockSize = cmp.Or(o.BlockSize, preset.BlockSize)
	o.Window = cmp.Or(o.Window, preset.Window)
	o.CodewordLimit = cmp.Or(o.CodewordLimit, preset.CodewordLimit)
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	return o, cmp.Or(
		oneOf("coding", o.Coding, Bit, Byte),
		oneOf("preset", o.Preset, Fast, Paper),
		oneOf("strategy", o.Strategy, SC, MRR, DE),
		oneOf("search", o.Search, Chains, Exhaustive),
		oneOf("ties", o.Ties, Nearest, Oldest),
		within("level", o.Level, 1, maxLevel),
		within("block size", o.BlockSize, minBlockSize, MaxBlockSize),
		o.checkWindow(),
		within("look-ahead", o.Lookahead, lz77.MinMatch, lz77.MaxLength),
		within("sub-block length", cmp.Or(o.SubBlock, 1), 1, maxSubBlock),
		within("codeword limit", o.CodewordLimit, minCodewordLimit, huffman.MaxLimit),
		within("threads", o.Threads, 1, maxThreads),
	)
}

func (o Options) checkWindow() error {
	if o.canBeWide() {
		return within("window", o.Window, minWindow, MaxWideWindow)
	}
	err := within("window", o.Window, minWindow, MaxWindow)
	if o.Window > MaxWindow {
		return fmt.Errorf("%w; a larger one needs Bit with no sub-blocks, and the default search and ties", err)
	}
	return err
}

// DecoderOptions say how to decompress. The zero value is the fastest way on the CPU.
type DecoderOptions struct {
	// Backend decodes the blocks. See [BackendByName], and package kernels/opencl.
	Backend kernels.Backend
	// Strategy, if empty, is DE for data compressed with it and SC for any other.
	Strategy Strategy
	// MaxSize, if not 0, is the most bytes that the input may decompress to.
	MaxSize int64
	Threads int // 0 means one a processor
}

func (o DecoderOptions) resolve() (DecoderOptions, error) {
	if o.Backend == nil {
		o.Backend = cpu.Backends()[0]
	}
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if o.MaxSize < 0 {
		return o, fmt.Errorf("%w: the size limit is negative", ErrOption)
	}
	return o, cmp.Or(oneOf("strategy", cmp.Or(o.Strategy, SC), SC, MRR, DE), within("threads", o.Threads, 1, maxThreads))
}

// width returns how many blocks to work on at once: one a thread, or what keeps a device busy.
func width(threads int, backend any) int {
	if device, ok := backend.(kernels.Device); ok {
		return min(max(device.Width(), 2), maxThreads)
	}
	return threads
}

// checkSize reports whether the output may be this large.
func (o DecoderOptions) checkSize(size int64) error {
	if o.MaxSize > 0 && size > o.MaxSize {
		return fmt.Errorf("%w of %d bytes", ErrTooLarge, o.MaxSize)
	}
	return nil
}

// BackendByName returns the CPU back end "avx512", "avx2", "neon", "go" or "warp", or for
// "auto" the fastest that this machine has.
func BackendByName(name string) (kernels.Backend, error) {
	names := []string{"auto"}
	for _, b := range append(cpu.Backends(), warp.Backend{}) {
		if name == b.Name() || name == "auto" {
			return b, nil
		}
		names = append(names, b.Name())
	}
	return nil, fmt.Errorf("%w: this machine has no back end %q; it has %s", ErrOption, name, strings.Join(names, ", "))
}

func oneOf[T ~string](what string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = string(c)
	}
	return fmt.Errorf("%w: %s %q is not one of %s", ErrOption, what, value, strings.Join(names, ", "))
}

func within(what string, value, least, most int) error {
	if value < least || value > most {
		return fmt.Errorf("%w: %s %d is not from %d to %d", ErrOption, what, value, least, most)
	}
	return nil
}
