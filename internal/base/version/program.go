package version

import (
	"errors"
	"os"
	"sync"

	"github.com/gompbench/gompbench/internal/base/checksum"
)

// running is Linux's name for a program's file, which holds even once another has taken its place.
const running = "/proc/self/exe"

var atStart = func() os.FileInfo {
	path, _ := os.Executable()
	info, _ := os.Stat(path) // Executable reports a failure
	return info
}()

// Executable returns a path that starts this very build, though the program may have been built anew.
func Executable() (string, error) {
	path, err := os.Executable()
	if now, _ := os.Stat(path); err != nil || os.SameFile(now, atStart) {
		return path, err
	}
	if _, err := os.Stat(running); err != nil {
		return "", errors.New(path + " changed during the run")
	}
	return running, nil
}

// Program returns the SHA-256 of this program's file, or "" if it cannot be read.
var Program = sync.OnceValue(func() string {
	path, _ := Executable()
	sum, _ := checksum.File(path)
	return sum
})
