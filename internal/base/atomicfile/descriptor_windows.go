package atomicfile

import (
	"errors"
	"os"
)

// Descriptor finds none, for here descriptors have no names.
func Descriptor(string) (number int, ok bool) { return 0, false }

func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }
