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
	const maxLinks = 40
	var own []fs.FileInfo
	for _, dir := range []string{"/dev/fd", "/proc/self/fd"} {
		if info, err := os.Stat(dir); err == nil {
			own = append(own, info)
		}
	}
	for range maxLinks {
		dir, name := filepath.Split(path)
		folder, _ := os.Stat(dir + ".") // SameFile is false for nil
		inOwnFolder := slices.ContainsFunc(own, func(info fs.FileInfo) bool { return os.SameFile(info, folder) })
		if number, err := strconv.Atoi(name); err == nil && inOwnFolder {
			return number, true
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) {
			path = dir + target
		}
	}
	return 0, false
}

// duplicate copies a descriptor. The copy shares its position and append mode, which opening it by name
// would not. A close-on-exec descriptor is refused: this program opened it, and the user did not pass it in.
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
