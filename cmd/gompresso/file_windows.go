package main

import (
	"io/fs"
	"os"
)

func copyRights(out, _ *os.File, info fs.FileInfo) error { return out.Chmod(info.Mode().Perm()) }

// appends cannot tell here, where seeking makes no holes either.
func appends(*os.File) bool { return true }
