package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/base/atomicfile"
	"github.com/gompbench/gompbench/internal/base/progress"
)

const defaultSuffix = ".gpz"

// stem returns a path without its suffix, and whether it has one. As in gzip, the default
// suffix counts too when -S gives another.
func (s *settings) stem(path string) (string, bool) {
	for _, suffix := range []string{s.suffix, defaultSuffix} {
		stem, found := strings.CutSuffix(path, suffix)
		if found && stem != "" && !os.IsPathSeparator(stem[len(stem)-1]) {
			return stem, true
		}
	}
	return path, false
}

func (s *settings) toStdout(path string) bool {
	return !s.test && !s.list && (s.stdout || (path == "" || path == "-") && s.output == "")
}

// write converts the input to wherever the flags send it.
func (s *settings) write(in input) error {
	if s.toStdout(in.path) {
		return s.writeStream(os.Stdout, in)
	}
	path, err := s.outputPath(in)
	if err != nil {
		return err
	}
	existing, err := os.Lstat(path)
	taken := err == nil && !existing.IsDir()
	if taken {
		existing, err = os.Stat(path)
	}
	switch {
	case err != nil:
	case os.SameFile(existing, in.info) && existing.Mode()&fs.ModeCharDevice == 0:
		return fmt.Errorf("%s is the input itself; choose another output with -o", path)
	case existing.Mode().Type() == fs.ModeDevice && !s.force:
		return fmt.Errorf("%s is a disk; use -f to overwrite it", path)
	}
	// Only a name that the user has typed may lead into a device or a pipe.
	if s.output != "" {
		if out, err := atomicfile.OpenInPlace(path); err != nil {
			return err
		} else if out != nil {
			return errors.Join(s.writeStream(out, in), out.Close())
		}
	}
	if taken && !s.force {
		return fmt.Errorf("%s exists; use -f to overwrite it", path)
	}
	return s.writeFile(path, in)
}

func (s *settings) outputPath(in input) (string, error) {
	switch stem, compressed := s.stem(in.path); {
	case s.output != "":
		return s.output, nil
	case s.decompress && !compressed:
		// If the file is in another format, that is the more useful error.
		if _, err := gompresso.Stat(io.LimitReader(in, 64)); errors.Is(err, gompresso.ErrFormat) {
			return "", err
		}
		return "", fmt.Errorf("the name does not end in %s; name the output with -o, or use -c", s.suffix)
	case s.decompress:
		return stem, nil
	case compressed && !s.force:
		return "", fmt.Errorf("the name ends in %s already; use -d to decompress it, or -f to compress it again",
			in.path[len(stem):])
	}
	return in.path + s.suffix, nil
}

func (s *settings) writeStream(out *os.File, in input) error {
	if !s.decompress && !s.force && progress.IsTerminal(out) {
		return errors.New("refusing to write compressed data to a terminal; redirect it, use -o, or force it with -f")
	}
	if info, err := out.Stat(); err == nil && info.Mode().IsRegular() && os.SameFile(info, in.info) {
		return errors.New("the output is the input itself; write to another file")
	}
	return s.convertTo(out, out, in)
}

// convertTo converts through w, which writes to file, and leaves holes in it where it can.
func (s *settings) convertTo(w io.Writer, file *os.File, in input) error {
	if !s.decompress || s.noSparse {
		return s.convert(w, in)
	}
	sparse := &sparseWriter{w: w, file: file}
	return cmp.Or(s.convert(sparse, in), sparse.finish())
}

func (s *settings) writeFile(path string, in input) error {
	isFile, perm := in.path != "" && in.info.Mode().IsRegular(), fs.FileMode(0o666)
	if isFile {
		perm = 0o600 // until it gets the input's permissions
	} else if old, err := os.Lstat(path); err == nil && old.Mode().IsRegular() && old.Mode().Perm()&0o007 == 0 {
		perm = 0o600 // what replaces a private file is private
	}
	out, err := atomicfile.Create(path, perm)
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := s.convertTo(struct{ io.Writer }{out}, out.File, in); err != nil {
		return err
	}
	if isFile {
		timeErr := os.Chtimes(out.Name(), time.Time{}, in.info.ModTime())
		if err := errors.Join(timeErr, copyPermissions(out.File, in.file, in.info)); err != nil {
			in.clear()
			warn(fmt.Errorf("%s: could not copy the input's permissions and time: %w", path, err))
		}
	}
	if !s.remove || s.keep || !isFile || isDescriptor(in.path) {
		if s.synchronous {
			return out.CommitDurably(s.force)
		}
		return out.Commit(s.force)
	}
	if err := out.CommitDurably(s.force); err != nil {
		return fmt.Errorf("the input was not removed, because the output could not be saved: %w", err)
	}
	return remove(in)
}

func isDescriptor(path string) bool {
	_, is := atomicfile.Descriptor(path)
	return is
}

// remove removes an input, if it is still what was read.
func remove(in input) error {
	now, err := os.Stat(in.path)
	unchanged := err == nil && os.SameFile(now, in.info) &&
		now.Size() == in.info.Size() && now.ModTime().Equal(in.info.ModTime())
	if !unchanged {
		return errors.New("the input was not removed, because it changed while it was being read")
	}
	_ = in.file.Close() // Windows cannot remove an open file
	return os.Remove(in.path)
}
