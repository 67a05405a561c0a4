package main

import (
	"bytes"
	"io"
	"os"
)

// page is the smallest hole that file systems make.
const page = 4096

var zeros [page]byte

// supportsHoles reports whether seeking forward in a file leaves zeros behind. The file must be regular, positioned
// at its end, and not in append mode.
func supportsHoles(file *os.File) bool {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || appends(file) {
		return false
	}
	at, err := file.Seek(0, io.SeekCurrent)
	return err == nil && at == info.Size()
}

// A sparseWriter seeks over pages of zeros, if the file supports holes. It writes to file through w.
type sparseWriter struct {
	w       io.Writer
	file    *os.File
	done    int64 // bytes so far, the hole included
	pending int64 // zeros that the file does not have yet

	// supportsHoles is called only when the first page of zeros arrives. holes is its answer.
	asked, holes bool
}

func (s *sparseWriter) Write(p []byte) (n int, err error) {
	for n < len(p) {
		length, hole := s.run(p[n:])
		if hole && !s.asked {
			s.asked, s.holes = true, supportsHoles(s.file)
		}
		if s.asked && !s.holes {
			length, hole = len(p)-n, false
		}
		if hole {
			s.pending += int64(length)
		} else if err := s.put(p[n : n+length]); err != nil {
			return n, err
		}
		n, s.done = n+length, s.done+int64(length)
	}
	return n, nil
}

// run returns the length of the first pages of p that are all zeros, or all not.
func (s *sparseWriter) run(p []byte) (length int, hole bool) {
	for length < len(p) {
		piece := p[length:min(length+page-int((s.done+int64(length))%page), len(p))]
		empty := bytes.Equal(piece, zeros[:len(piece)])
		if length > 0 && empty != hole {
			break
		}
		length, hole = length+len(piece), empty
	}
	return length, hole
}

func (s *sparseWriter) put(p []byte) error {
	if s.pending > 0 {
		if _, err := s.file.Seek(s.pending, io.SeekCurrent); err != nil {
			return err
		}
		s.pending = 0
	}
	_, err := s.w.Write(p)
	return err
}

// finish gives a file that ends in a hole its length.
func (s *sparseWriter) finish() error {
	if s.pending == 0 {
		return nil
	}
	s.pending--
	return s.put(zeros[:1])
}
