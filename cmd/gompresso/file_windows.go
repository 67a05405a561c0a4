package main

import (
	"io/fs"
	"os"
)

func copyPermissions(out, _ *os.File, info fs.FileInfo) error {
	return out.Chmod(info.Mode().Perm())
}

// appends always reports true, which turns sparse output off: on Windows, seeking does not make holes.
func appends(*os.File) bool { return true }
