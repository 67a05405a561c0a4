//go:build unix

package main

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// copyPermissions gives out the owner, the group and the mode of the input, as far as this user may,
// and never lets anyone else do more with it than with the input.
func copyPermissions(out, in *os.File, info fs.FileInfo) error {
	want := info.Sys().(*syscall.Stat_t)
	now, err := out.Stat()
	if err != nil {
		return err
	}
	got := now.Sys().(*syscall.Stat_t)
	if got.Uid != want.Uid || got.Gid != want.Gid {
		_ = out.Chown(-1, int(want.Gid)) // either call may fail; Stat shows the outcome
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

// narrowed returns the mode for an output whose owner or group differs from the input's. Some users then move
// between the classes owner, group and others, so they get only the permissions that both classes had.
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

// appends reports whether a file is, or may be, open in append mode.
func appends(file *os.File) bool {
	flags, err := unix.FcntlInt(file.Fd(), unix.F_GETFL, 0)
	return err != nil || flags&unix.O_APPEND != 0
}
