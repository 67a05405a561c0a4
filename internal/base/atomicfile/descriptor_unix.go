//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"golang.org/x/sys/unix"
)

// Descriptor returns which of the process's descriptors a path stands for, by any chain of links.
func Descriptor(path string) (number int, ok bool) {
	const mostLinks = 40
	var own []fs.FileInfo
	for _, dir := range []string{"/dev/fd", "/proc/self/fd"} {
		if info, err := os.Stat(dir); err == nil {
			own = append(own, info)
		}
	}
	for range mostLinks {
		dir, name := filepath.Split(path)
		folder, _ := os.Stat(dir + ".") // nil is the same as nothing
		if number, err := strconv.Atoi(name); err == nil && slices.ContainsFunc(own, func(info fs.FileInfo) bool { return os.SameFile(info, folder) }) {
			return number, true
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + target
		}
	}
	return 0, false
}

// duplicate shares the descriptor's position and its mode of appending, which opening it by
// name would not. One that was not inherited is the program's own business.
func duplicate(number int, path string) (*os.File, error) {
	flags, err := unix.FcntlInt(uintptr(number), unix.F_GETFD, 0)
	if err == nil && flags&unix.FD_CLOEXEC != 0 {
		err = unix.EBADF
	}
	if err == nil {
		number, err = unix.FcntlInt(uintptr(number), unix.F_DUPFD_CLOEXEC, 0)
	}
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(number), path), nil
}
