package gompresso

import (
	"errors"
	"io"
)

// A sourceError wraps an error from the caller's reader, so that it is never mistaken for the end of the input or
// for an error of this package. errors.Is still finds the wrapped error, unless that is io.EOF.
type sourceError struct{ err error }

func (e sourceError) Error() string      { return e.err.Error() }
func (e sourceError) As(target any) bool { return errors.As(e.err, target) }

func (e sourceError) Is(target error) bool {
	if target == ErrTruncated && errors.Is(e.err, io.ErrUnexpectedEOF) {
		return true
	}
	return target != io.EOF && errors.Is(e.err, target)
}

func fromSource(err error) bool {
	_, is := errors.AsType[sourceError](err)
	return is
}

// atEnd reports whether err is io.EOF itself. An error that only wraps io.EOF is a failure, not the end of the
// input.
func atEnd(err error) bool { return err == io.EOF } //nolint:errorlint // see above

var errBadCount = errors.New("the reader or writer returned a byte count that is out of range")

// A source is the caller's reader. Unlike [io.ReadFull] it keeps an error that comes with the
// last bytes asked for, as a reader need not repeat it.
type source struct {
	reader io.Reader
	seeker io.Seeker // if bytes may be skipped
	err    error
}

// fill fails with ErrTruncated if the input ends before p does.
func (s *source) fill(p []byte) (n int, err error) {
	const mostEmptyReads = 100
	for empty := 0; n < len(p) && s.err == nil; {
		got, err := s.reader.Read(p[n:])
		empty++
		if got != 0 {
			empty = 0
		}
		if got < 0 || got > len(p)-n {
			got, err = 0, errBadCount
		} else if err == nil && empty == mostEmptyReads {
			err = io.ErrNoProgress
		}
		n, s.err = n+got, err
	}
	switch {
	case n == len(p):
		return n, nil
	case atEnd(s.err):
		return n, ErrTruncated
	}
	return n, sourceError{s.err}
}

// skip seeks forward by n bytes if it can, and returns n or 0. It checks the new position, because a pipe refuses to
// seek and some devices report success without moving.
func (s *source) skip(n int) int {
	const worthwhile = 4096
	if s.seeker == nil || s.err != nil || n < worthwhile {
		return 0
	}
	if from, err := s.seeker.Seek(0, io.SeekCurrent); err == nil {
		to, err := s.seeker.Seek(int64(n), io.SeekCurrent)
		s.err = err
		if err == nil && to == from+int64(n) {
			return n
		}
	}
	s.seeker = nil
	return 0
}

// writeAll fails unless w takes all of b, and returns how much it took.
func writeAll(w io.Writer, b []byte) (int, error) {
	if w == nil {
		return 0, errors.New("the destination is nil; call Reset with an io.Writer first")
	}
	switch n, err := w.Write(b); {
	case n < 0 || n > len(b):
		return 0, errors.Join(errBadCount, err)
	case err == nil && n < len(b):
		return n, io.ErrShortWrite
	default:
		return n, err
	}
}
