package codecs

import "errors"

var errMoved = errors.New("the output does not fit its buffer")

// InPlace adapts the result of a function that returns its output, and allocates if dst
// is too small, to that of a [Codec]. It fails unless the output is at the start of dst.
func InPlace(dst, out []byte, err error) (int, error) {
	if err == nil && len(out) > 0 && (len(out) > len(dst) || &out[0] != &dst[0]) {
		return 0, errMoved
	}
	return len(out), err
}
