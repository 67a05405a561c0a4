package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"syscall"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/base/atomicfile"
	"github.com/gompbench/gompbench/internal/base/progress"
)

// An input is an open file or standard input.
type input struct {
	io.Reader
	file *os.File
	name string
	info fs.FileInfo
	path string // empty for standard input

	clear func() // removes the progress line from the terminal
}

// run processes each file in turn. One that fails does not stop the others.
func (s *settings) run(args []string) (failed error) {
	if len(args) == 0 {
		args = []string{"-"}
	}
	var table listing
	display := s.newDisplay(args)
	for path, err := range s.files(args) {
		if err == nil {
			err = s.open(path, func(in input) error {
				if s.list && !s.json {
					return table.add(s.buffered(in), in.name)
				}
				defer display.follow(&in)()
				switch {
				case s.list:
					return listJSON(s, in)
				case s.test:
					return s.convert(io.Discard, in)
				}
				return s.write(in)
			})
		}
		if errors.Is(err, syscall.EPIPE) {
			return err
		}
		if err != nil {
			warn(err)
			failed = errReported
		}
	}
	return failed
}

func (s *settings) readsCompressed() bool { return s.decompress || s.test || s.list }

// files yields the inputs that the arguments stand for.
func (s *settings) files(args []string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, path := range args {
			path, isFolder := s.examine(path)
			if isFolder && s.recursive {
				if !s.walk(path, yield) {
					return
				}
			} else if !yield(path, nil) {
				return
			}
		}
	}
}

// examine returns the path that an argument names, and whether it is a folder. When reading compressed files, "a"
// means "a.gpz" if only the latter exists.
func (s *settings) examine(arg string) (path string, isFolder bool) {
	if arg == "-" || !s.recursive && !s.readsCompressed() {
		return arg, false
	}
	info, err := os.Stat(arg)
	if errors.Is(err, fs.ErrNotExist) && s.readsCompressed() {
		if _, err := os.Stat(arg + s.suffix); err == nil {
			return arg + s.suffix, false
		}
	}
	return arg, err == nil && info.IsDir()
}

// walk yields the files under a folder: those with the suffix when reading compressed files, and otherwise those
// without it. It follows no symbolic link, and opens no pipe or device.
func (s *settings) walk(dir string, yield func(string, error) bool) bool {
	entries, err := os.ReadDir(dir)
	if err != nil && !yield(dir, err) {
		return false
	}
	for _, e := range entries {
		path, more := strings.TrimSuffix(dir, string(os.PathSeparator))+string(os.PathSeparator)+e.Name(), true
		switch _, compressed := s.stem(path); {
		case e.IsDir():
			more = s.walk(path, yield)
		case compressed != s.readsCompressed():
		case e.Type().IsRegular():
			more = yield(path, nil)
		case !s.quiet:
			warn(fmt.Errorf("%s is not a regular file; skipping it", path))
		}
		if !more {
			return false
		}
	}
	return true
}

// open calls use with the input at path, and names the input in its error.
func (s *settings) open(path string, use func(input) error) (err error) {
	file, in := os.Stdin, input{name: "standard input", clear: func() {}}
	if path != "-" {
		file, err = atomicfile.OpenFile(path, os.O_RDONLY, 0)
		if err != nil {
			return err
		}
		defer file.Close()
		in.name, in.path = path, path
	}
	in.info, err = file.Stat()
	if err != nil {
		return err
	}
	in.Reader, in.file = file, file
	switch {
	case in.info.IsDir():
		err = errors.New("is a folder; use -r to process each file in it, or tar -I gompresso to make one archive")
	case s.readsCompressed() && !s.force && !in.info.Mode().IsRegular() && progress.IsTerminal(file):
		err = errors.New("refusing to read compressed data from a terminal; give a file, or use -f to force it")
	default:
		err = use(in)
	}
	if errors.Is(err, gompresso.ErrTooLarge) {
		err = fmt.Errorf("%w set by --max-size %s; raise it if you trust this input", err, s.maxSize.typed)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	return nil
}
