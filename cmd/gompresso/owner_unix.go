//go:build unix

package main

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner gives out the group and the owner of the input, as far as this user may.
func copyOwner(out *os.File, in fs.FileInfo) {
	if stat, ok := in.Sys().(*syscall.Stat_t); ok {
		_ = out.Chown(-1, int(stat.Gid))
		_ = out.Chown(int(stat.Uid), -1)
	}
}
