package kernels

import "errors"

// The kinds of damage that a decoder reports. Its errors wrap one of them.
var (
	ErrLayout  = errors.New("malformed payload")
	ErrCode    = errors.New("bad Huffman code")
	ErrSize    = errors.New("sequences do not add up to the block")
	ErrOffset  = errors.New("back-reference points outside the block")
	ErrPromise = errors.New("back-reference breaks the promise of Dependency Elimination")
)

// ErrStrategy means that the block, which may be sound, cannot be decoded with
// the strategy asked for.
var ErrStrategy = errors.New("unusable strategy")

// ErrDevice means that a device gave wrong results. It says nothing about the data.
var ErrDevice = errors.New("the device is at fault")
