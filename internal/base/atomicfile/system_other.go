//go:build !linux

package atomicfile

import (
	"io/fs"
	"os"
)

// OpenFile is [os.OpenFile] for a file that needs no deadlines.
func OpenFile(path string, flag int, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(path, flag, perm)
}

// renameIfFree reports that this system cannot rename a file on the condition that the new name is free.
func renameIfFree(_, _ string) bool { return false }
