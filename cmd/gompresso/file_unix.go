//go:build unix

package main

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// copyRights gives out the owner, the group and the mode of the input, as far as this user may,
// and never lets anyone else do more with it than with the input.
func copyRights(out, in *os.File, info fs.FileInfo) error {
	want := info.Sys().(*syscall.Stat_t)
	now, err := out.Stat()
	if err != nil {
		return err
	}
	got := now.Sys().(*syscall.Stat_t)
	if got.Uid != want.Uid || got.Gid != want.Gid {
		_ = out.Chown(-1, int(want.Gid)) // what came of these is read back
		_ = out.Chown(int(want.Uid), -1)
		now, err = out.Stat()
		if err != nil {
			return err
		}
		got = now.Sys().(*syscall.Stat_t)
	}
	mode := narrowed(info.Mode().Perm(), got.Uid == want.Uid, got.Gid == want.Gid)
	if !copyACL(out, in, got.Gid == want.Gid) {
		mode &= 0o700
	}
	return out.Chmod(mode)
}

// narrowed returns the mode for a file whose owner or group is another. Those whom it then
// counts in another class get only what both classes had.
func narrowed(mode fs.FileMode, sameOwner, sameGroup bool) fs.FileMode {
	owner, group, others := mode>>6&7, mode>>3&7, mode&7
	if !sameGroup {
		group, others = group&others, group&others
	}
	if !sameOwner {
		group, others = group&owner, others&owner
	}
	return owner<<6 | group<<3 | others
}

func appends(file *os.File) bool {
	flags, err := unix.FcntlInt(file.Fd(), unix.F_GETFL, 0)
	return err != nil || flags&unix.O_APPEND != 0
}
