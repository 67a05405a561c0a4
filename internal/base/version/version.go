// Package version says which build is running.
package version

import (
	"runtime/debug"
	"strings"
)

const module = "github.com/gompbench/gompbench"

// stamp is set by the Makefile to what git describes, for builds in which Go records
// no version itself.
var stamp string

// String returns the tag or commit that gompbench was built from, or "unknown".
func String() string {
	if stamp != "" {
		return stamp
	}
	return Of(module)
}

// Exact reports whether [String] identifies the code.
func Exact() bool { return String() != "unknown" && !strings.HasSuffix(String(), "dirty") }

// Of returns the version of a module in this build, or "unknown".
func Of(path string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Replace != nil && m.Path == path {
				m = &debug.Module{Path: path, Version: m.Replace.Version}
			}
			if m.Path == path && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "unknown"
}
