package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/base/atomicfile"
	"github.com/gompbench/gompbench/internal/base/progress"
)

const suffix = ".gpz"

// An input is an open file or standard input.
type input struct {
	io.Reader
	file *os.File
	name string
	info fs.FileInfo
	path string // empty for standard input
}

// run treats each file in turn. One that fails does not stop the others.
func (s *settings) run(files []string) (failed error) {
	if len(files) == 0 {
		files = []string{"-"}
	}
	var table listing
	for _, path := range files {
		err := s.open(path, func(in input) error {
			switch {
			case s.list:
				return table.add(s, in)
			case s.test:
				return s.convert(io.Discard, in)
			}
			return s.write(in)
		})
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

// open calls use with the input at path, and names the input in its error.
func (s *settings) open(path string, use func(input) error) (err error) {
	file, in := os.Stdin, input{name: "standard input"}
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer file.Close()
		in.name, in.path = path, path
	}
	if in.info, err = file.Stat(); err != nil {
		return err
	}
	in.Reader, in.file = file, file
	switch {
	case in.info.IsDir():
		err = errors.New("is a folder; tar -I gompresso packs one")
	case s.readsCompressed() && !s.force && progress.IsTerminal(file):
		err = errors.New("compressed data is not read from a terminal; use -f to force it")
	default:
		// Within a pipeline the terminal belongs to the last command.
		if !s.quiet && progress.IsTerminal(os.Stderr) && !s.sharesTerminal(in) {
			size := int64(-1)
			if in.info.Mode().IsRegular() && in.info.Size() > 0 {
				size = in.info.Size()
			}
			meter := progress.NewBytes(os.Stderr, filepath.Base(in.name), 0, size)
			defer meter.Clear()
			in.Reader = io.TeeReader(file, meter)
		}
		err = use(in)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	return nil
}

func (s *settings) toStdout(in input) bool {
	return !s.test && !s.list && (s.stdout || in.path == "" && s.output == "")
}

func (s *settings) sharesTerminal(in input) bool {
	out, err := os.Stdout.Stat()
	return s.toStdout(in) && (err != nil || out.Mode()&fs.ModeNamedPipe != 0 || progress.IsTerminal(os.Stdout))
}

// write converts the input to wherever the flags send it.
func (s *settings) write(in input) error {
	if s.toStdout(in) {
		return s.writeStream(os.Stdout, in)
	}
	path, err := s.outputPath(in)
	if err != nil {
		return err
	}
	if atomicfile.IsSpecial(path) {
		out, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(s.writeStream(out, in), out.Close())
	}
	if existing, err := os.Stat(path); err == nil && os.SameFile(existing, in.info) {
		return fmt.Errorf("%s is the input itself", path)
	}
	if _, err := os.Lstat(path); err == nil && !s.force {
		return fmt.Errorf("%s exists; use -f to overwrite it", path)
	}
	return s.writeFile(path, in)
}

func (s *settings) outputPath(in input) (string, error) {
	stem, compressed := strings.CutSuffix(in.path, suffix)
	switch {
	case s.output != "":
		return s.output, nil
	case s.decompress && (!compressed || filepath.Base(in.path) == suffix):
		// Say what the file is, if that is the real trouble.
		if _, err := gompresso.Stat(io.LimitReader(in, 64)); errors.Is(err, gompresso.ErrFormat) {
			return "", err
		}
		return "", fmt.Errorf("the name does not end in %s; give the output's with -o, or use -c", suffix)
	case s.decompress:
		return stem, nil
	case compressed && !s.force:
		return "", fmt.Errorf("the name ends in %s already; use -d to decompress it, or -f to compress it again", suffix)
	}
	return in.path + suffix, nil
}

func (s *settings) writeStream(out *os.File, in input) error {
	if !s.decompress && !s.force && progress.IsTerminal(out) {
		return errors.New("compressed data is not written to a terminal; use -f to force it, or see gompresso --help")
	}
	if info, err := out.Stat(); err == nil && info.Mode().IsRegular() && os.SameFile(info, in.info) {
		return errors.New("the output is the input itself")
	}
	return s.convert(out, in)
}

func (s *settings) writeFile(path string, in input) error {
	isFile, perm := in.path != "" && in.info.Mode().IsRegular(), fs.FileMode(0o666)
	if isFile {
		perm = 0o600 // until it has the input's
	}
	out, err := atomicfile.Create(path, perm)
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := s.convert(struct{ io.Writer }{out}, in); err != nil {
		return err
	}
	if isFile {
		copyOwner(out.File, in.info)
		if err := errors.Join(out.Chmod(in.info.Mode().Perm()), os.Chtimes(out.Name(), time.Time{}, in.info.ModTime())); err != nil {
			warn(fmt.Errorf("%s: the mode and time were not kept: %w", path, err))
		}
	}
	if !s.remove || s.keep || !isFile {
		return out.Commit(s.force)
	}

	// The only other copy is about to go.
	if err := out.Sync(); err != nil {
		return err
	}
	if err := out.Commit(s.force); err != nil {
		return err
	}
	if now, err := os.Stat(in.path); err != nil || now.Size() != in.info.Size() || !now.ModTime().Equal(in.info.ModTime()) {
		return errors.New("it changed while it was read, so it is kept")
	}
	_ = in.file.Close() // Windows removes no open file
	return os.Remove(in.path)
}
