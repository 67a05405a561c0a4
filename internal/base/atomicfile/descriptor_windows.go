package atomicfile

import (
	"errors"
	"os"
)

// Descriptor always reports false, because descriptors have no paths on Windows.
func Descriptor(string) (number int, ok bool) { return 0, false }

func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }
