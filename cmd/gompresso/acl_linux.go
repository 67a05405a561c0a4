package main

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// copyACL gives out the access control list of the input, replacing any that out inherited from its folder, and
// reports whether it succeeded. In a file with such a list, the mode's group bits are the list's mask, so after a
// failure the caller must not copy them.
func copyACL(out, in *os.File, sameGroup bool) bool {
	const name, largest = "system.posix_acl_access", 64 << 10
	none := func(err error) bool { return errors.Is(err, unix.ENODATA) || errors.Is(err, unix.ENOTSUP) }
	_, err := unix.Fgetxattr(int(in.Fd()), name, nil) // most files have none
	if none(err) {
		err = unix.Fremovexattr(int(out.Fd()), name)
		return err == nil || none(err)
	}
	list := make([]byte, largest)
	n, err := unix.Fgetxattr(int(in.Fd()), name, list)
	return err == nil && sameGroup && unix.Fsetxattr(int(out.Fd()), name, list[:n], 0) == nil
}
