package kernels

import "errors"

// These errors say how a block is damaged. Each error that a decoder returns for a damaged block wraps one of
// them. ErrPromise means that [Block.DE] is set although the block has a nested back-reference.
var (
	ErrLayout  = errors.New("malformed payload")
	ErrCode    = errors.New("bad Huffman code")
	ErrSize    = errors.New("the sequences do not add up to the block's size")
	ErrOffset  = errors.New("a back-reference points outside the block")
	ErrPromise = errors.New("the block has the DE flag, but a back-reference reads its own group's output")
)

// ErrStrategy means that the requested strategy is unknown or cannot decode this block. The block may be
// valid.
var ErrStrategy = errors.New("unusable strategy")

// ErrDevice means that a device gave wrong results. It says nothing about the data.
var ErrDevice = errors.New("the device is at fault")
