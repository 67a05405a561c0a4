//go:build !linux

package datasets

import "syscall"

func dieWithParent() *syscall.SysProcAttr { return nil }
