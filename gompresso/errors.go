package gompresso

import (
	"errors"
	"fmt"
	"io"

	"github.com/gompbench/gompbench/kernels"
)

// The kinds of error, for use with [errors.Is]. Damage within a block also matches
// one of the errors of package kernels.
var (
	ErrOption   = errors.New("bad option")
	ErrFormat   = errors.New("not in Gompresso format")
	ErrVersion  = errors.New("written by a newer Gompresso")
	ErrCorrupt  = errors.New("damaged data")
	ErrTooLarge = errors.New("output exceeds the limit")
	ErrClosed   = errors.New("already closed")

	// ErrChecksum is a kind of ErrCorrupt.
	ErrChecksum = fmt.Errorf("%w: wrong checksum", ErrCorrupt)
	// ErrTruncated is a kind of [io.ErrUnexpectedEOF].
	ErrTruncated = fmt.Errorf("truncated data: %w", io.ErrUnexpectedEOF)
)

// An Error says where in the compressed input decoding failed.
type Error struct {
	Block  int64 // counted from 0 over the whole input, or -1 outside any block
	Offset int64 // of the block, header or index
	Err    error
}

func (e *Error) Error() string {
	switch {
	case e.Block >= 0:
		return fmt.Sprintf("block %d at offset %d: %v", e.Block, e.Offset, e.Err)
	case e.Offset > 0:
		return fmt.Sprintf("at offset %d: %v", e.Offset, e.Err)
	}
	return e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

func corrupt(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrCorrupt, fmt.Sprintf(format, args...))
}

// fromKernel wraps a kernel's error in ErrCorrupt if it means that the data is damaged. Other errors, such as a lost
// device, say nothing about the data and are returned unchanged.
func fromKernel(err error) error {
	damage := []error{kernels.ErrLayout, kernels.ErrCode, kernels.ErrSize, kernels.ErrOffset, kernels.ErrPromise}
	for _, kind := range damage {
		if errors.Is(err, kind) {
			return fmt.Errorf("%w: %w", ErrCorrupt, err)
		}
	}
	return err
}
