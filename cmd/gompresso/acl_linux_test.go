package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

func TestAccessListsAreThoseOfTheInput(t *testing.T) {
	// The owner reads and writes, user 1234 reads, and the group and the others may do nothing.
	const list = "\x02\x00\x00\x00" + "\x01\x00\x06\x00\xff\xff\xff\xff" + "\x02\x00\x04\x00\xd2\x04\x00\x00" +
		"\x04\x00\x00\x00\xff\xff\xff\xff" + "\x10\x00\x04\x00\xff\xff\xff\xff" + "\x20\x00\x00\x00\xff\xff\xff\xff"
	const access = "system.posix_acl_access"
	dir := t.TempDir()
	for _, name := range []string{"listed", "plain"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(name), 0o640); err != nil {
			t.Fatal(err)
		}
	}
	fileErr := unix.Setxattr(filepath.Join(dir, "listed"), access, []byte(list), 0)
	folderErr := unix.Setxattr(dir, "system.posix_acl_default", []byte(list), 0)
	if fileErr != nil || folderErr != nil {
		t.Skip("the file system has no access lists")
	}
	samples.Shell(t, "gompresso", dir, "gompresso listed plain")
	for name, want := range map[string]string{"listed.gpz": list, "plain.gpz": ""} {
		got := make([]byte, 256)
		if n, _ := unix.Getxattr(filepath.Join(dir, name), access, got); !bytes.Equal(got[:max(n, 0)], []byte(want)) {
			t.Errorf("%s has the list %x", name, got[:max(n, 0)])
		}
	}
}
