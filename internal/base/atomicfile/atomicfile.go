// Package atomicfile writes files that appear under their name only when complete. It writes to a
// temporary file in the same folder, and renames that.
//
// inplace.go and descriptor_*.go handle outputs that cannot be replaced, such as /dev/stdout.
// system_*.go hold the system calls that only Linux has.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
)

// A File is written under a temporary name beside its final one.
type File struct {
	*os.File
	path string
}

var (
	mu      sync.Mutex
	pending = map[*File]bool{}
)

// Create begins the file at path, with the permissions perm less the umask.
func Create(path string, perm fs.FileMode) (*File, error) {
	// Report a problem with the final name now, before the work is done.
	if info, err := os.Lstat(path); err == nil && info.IsDir() {
		return nil, &fs.PathError{Op: "create", Path: path, Err: syscall.EISDIR}
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
	}
	mu.Lock()
	defer mu.Unlock()
	temporary := folderOf(path) + "." + rand.Text()[:12] + ".tmp"
	f, err := OpenFile(temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return nil, withFinalName(err, path)
	}
	file := &File{f, path}
	pending[file] = true
	return file, nil
}

// folderOf returns the folder of path with its separator. It does not clean it, because a ".."
// after a symbolic link cannot be resolved from the text alone.
func folderOf(path string) string {
	dir, _ := filepath.Split(path)
	return dir
}

// withFinalName puts the final name in an error, because the temporary one means nothing to a user.
func withFinalName(err error, path string) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: pathErr.Op, Path: path, Err: pathErr.Err}
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return &fs.PathError{Op: "create", Path: path, Err: linkErr.Err}
	}
	return err
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.File.Write(p)
	return n, withFinalName(err, f.path)
}

// Commit closes the file and gives it its name. Unless replace is set, it fails with
// [fs.ErrExist] if the name has been taken in the meantime.
func (f *File) Commit(replace bool) error {
	defer f.Discard()
	if err := f.Close(); err != nil {
		return withFinalName(err, f.path)
	}
	if !replace {
		if renameIfFree(f.Name(), f.path) {
			f.forget()
			return nil
		}
		// Making a hard link fails if the name exists. Without hard links, check first and then rename.
		if os.Link(f.Name(), f.path) == nil {
			return nil
		}
		if _, err := os.Lstat(f.path); err == nil {
			return &fs.PathError{Op: "create", Path: f.path, Err: fs.ErrExist}
		}
	}
	if err := os.Rename(f.Name(), f.path); err != nil {
		return withFinalName(err, f.path)
	}
	f.forget()
	return nil
}

// forget records that the temporary name is gone.
func (f *File) forget() {
	mu.Lock()
	defer mu.Unlock()
	delete(pending, f)
}

// CommitDurably is [File.Commit], and returns only when the contents and the name would survive
// a loss of power.
func (f *File) CommitDurably(replace bool) error {
	if err := f.Sync(); err != nil {
		return withFinalName(err, f.path)
	}
	if err := f.Commit(replace); err != nil || runtime.GOOS == "windows" { // which cannot sync a folder
		return err
	}
	folder, err := os.Open(folderOf(f.path) + ".")
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Sync()
}

// Discard removes the file, unless it has been committed.
func (f *File) Discard() {
	mu.Lock()
	defer mu.Unlock()
	if pending[f] {
		f.remove()
	}
}

func (f *File) remove() {
	_ = f.Close() // it may be closed, and gone, already
	_ = os.Remove(f.Name())
	delete(pending, f)
}

// Abandon removes all unfinished files and blocks their writers. It is for a process
// that is about to exit.
func Abandon() {
	mu.Lock()
	for f := range pending {
		f.remove()
	}
}

// Write replaces the file at path with what write produces, and makes its folder if needed.
func Write(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(folderOf(path)+".", 0o777); err != nil {
		return err
	}
	f, err := Create(path, 0o666)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := write(struct{ io.Writer }{f}); err != nil {
		return err
	}
	return f.Commit(true)
}

// WriteBytes is [Write] for contents that are already in memory.
func WriteBytes(path string, contents []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(contents)
		return err
	})
}
