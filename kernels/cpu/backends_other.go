//go:build !(amd64 || arm64) || noasm

package cpu

func assembly() []*backend { return nil }
