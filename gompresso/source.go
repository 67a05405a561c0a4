package gompresso

import (
	"errors"
	"io"
)

// A sourceError is an error of the caller's reader. Whatever it wraps, it never passes for
// the end of the input, nor does the package take it for one of its own.
type sourceError struct{ err error }

func (e sourceError) Error() string      { return e.err.Error() }
func (e sourceError) As(target any) bool { return errors.As(e.err, target) }

func (e sourceError) Is(target error) bool {
	return target != io.EOF && errors.Is(e.err, target) || target == ErrTruncated && errors.Is(e.err, io.ErrUnexpectedEOF)
}

func fromSource(err error) bool {
	_, is := errors.AsType[sourceError](err)
	return is
}

// atEnd reports whether a reader's error is its end, which only io.EOF itself is.
func atEnd(err error) bool { return err == io.EOF } //nolint:errorlint // see above

var errBadCount = errors.New("the reader or writer returned an impossible count")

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
		if empty++; got != 0 {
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

// skip moves on by n bytes if it can, and returns by how many it did. A pipe refuses to seek,
// and some devices only pretend to.
func (s *source) skip(n int) int {
	const worthwhile = 4096
	if s.seeker == nil || s.err != nil || n < worthwhile {
		return 0
	}
	if from, err := s.seeker.Seek(0, io.SeekCurrent); err == nil {
		to, err := s.seeker.Seek(int64(n), io.SeekCurrent)
		if s.err = err; err == nil && to == from+int64(n) {
			return n
		}
	}
	s.seeker = nil
	return 0
}

// writeAll fails unless w takes all of b, and returns how much it took.
func writeAll(w io.Writer, b []byte) (int, error) {
	if w == nil {
		return 0, errors.New("there is nothing to write to; call Reset")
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
