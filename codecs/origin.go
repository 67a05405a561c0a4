package codecs

import (
	"slices"

	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/version"
)

// core are the codecs whose names no other may take.
var core = append([]string{"gompresso-bit", "gompresso-byte", "lz4-de", "memcpy"}, paper.ComparedCodecs...)

// offer registers a built-in codec that makes way for an added one of the same name, which
// its author may have had first.
func offer(a Adapter) {
	a.offered = true
	Register(a)
}

// Added reports whether the codec is a user's, by any route, and not one that gompbench comes with.
func (a *Adapter) Added() bool { return !a.offered && !slices.Contains(core, a.Name) }

// Plugin returns the path of the codec's plug-in, or "" if it is none.
func (a *Adapter) Plugin() string { return a.plugin }

// Command returns the definition of a codec that is a program, or nil if it is none.
func (a *Adapter) Command() *Command {
	if a.command == nil {
		return nil
	}
	return new(a.command.Command)
}

// Code returns the SHA-256 of the file that the codec was loaded from: its plug-in, or else this
// program. It is "" for a built-in codec in a build that its commit identifies. For a command it
// covers the command lines and their programs.
func (a *Adapter) Code() string {
	if a.command != nil {
		return a.command.code
	}
	if a.plugin != "" || !a.Added() && version.Exact() {
		return a.pluginCode
	}
	return version.Program()
}

// allocating is the Describe of a codec that allocates for each block.
func allocating(_ Spec, t *Traits) error {
	t.Allocates = true
	return nil
}
