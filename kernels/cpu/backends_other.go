//go:build !amd64 || noasm

package cpu

func assembly() []*backend { return nil }
