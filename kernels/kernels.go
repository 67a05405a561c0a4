// Package kernels holds the types that the block decoders share. A decoder turns the payload of one block
// into its bytes and knows nothing of files. The payloads are specified in docs/format.md.
//
// A payload encodes a list of sequences, each a literal string followed by a back-reference (a match).
// Decoders take them in groups of 32, one sequence per lane of a GPU warp. A back-reference is nested if it
// reads output of its own group, and a [Strategy] is a way to deal with those.
//
// The decoders are in the subpackages: warp is the paper's algorithm in plain Go and the reference for the
// others, cpu is tuned for CPUs, and opencl runs on a GPU.
//
// In this package, kernels.go defines blocks and decoders, errors.go their errors, counters.go the counts of
// decoding work, and search.go the interface for finding matches on a device.
package kernels

import "fmt"

// WarpSize is the number of lanes in a warp, and so of sequences in a group.
const WarpSize = 32

// Coding is the way a payload holds its sequences. The values are the block
// types of the file format.
type Coding uint8

// The codings.
const (
	Stored Coding = 1 // the bytes themselves
	Byte   Coding = 2 // Gompresso/Byte
	Bit    Coding = 3 // Gompresso/Bit in the paper's sub-blocks
	Planes Coding = 4 // Gompresso/Bit with a Huffman code for each field
	Wide   Coding = 5 // Planes with offsets past 64 KiB, and repeated ones
)

func (c Coding) String() string {
	switch c {
	case Stored:
		return "stored"
	case Byte:
		return "byte"
	case Bit:
		return "bit"
	case Planes:
		return "planes"
	case Wide:
		return "wide"
	}
	return fmt.Sprintf("coding %d", uint8(c))
}

// Strategy is the way a decoder resolves the back-references of a group.
// The zero value leaves the choice to the decoder.
type Strategy string

// The strategies. SC and MRR decode any block. DE decodes only a block that has the DE flag.
const (
	SC  Strategy = "sc"  // Sequential Copying: one lane after another
	MRR Strategy = "mrr" // Multi-Round Resolution: all lanes whose source is ready
	DE  Strategy = "de"  // Dependency Elimination: all lanes at once
)

// Block is the compressed form of one block.
type Block struct {
	Coding Coding
	// DE is the DE flag. It says that no back-reference reads the output of its own group. Decoders check
	// this under every strategy, and return [ErrPromise] if it is untrue.
	DE      bool
	Payload []byte
}

// Resolve returns the strategy that decodes b when s is requested. If s is empty, it chooses DE for a block
// with the DE flag and SC for any other.
func (b Block) Resolve(s Strategy) (Strategy, error) {
	switch {
	case s == "" && b.DE:
		return DE, nil
	case s == "":
		return SC, nil
	case s == DE && !b.DE:
		return "", fmt.Errorf("%w: de needs data that was compressed with strategy de; use sc or mrr", ErrStrategy)
	case s == SC, s == MRR, s == DE:
		return s, nil
	}
	return "", fmt.Errorf("%w: %q is not one of sc, mrr, de", ErrStrategy, s)
}

// A Decoder decodes blocks one at a time. It is not safe for concurrent use.
type Decoder interface {
	// Decode fills dst, whose length is the block's uncompressed size, and writes
	// nothing beyond it. A damaged or malicious payload cannot make it access other memory.
	Decode(dst []byte, b Block, s Strategy) error
}

// A Backend makes decoders, one for each goroutine that needs one.
type Backend interface {
	// Name says which code runs, such as "avx512" or "warp".
	Name() string
	NewDecoder() Decoder
}
