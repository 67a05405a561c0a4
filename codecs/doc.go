// Package codecs puts compressors behind one interface, so that the harness can measure any of them.
//
// An [Adapter] describes a compressor. A [Spec] is an adapter with values for its parameters, and is
// parsed from a SPEC such as "zstd:level=3". [Spec.New] creates a [Codec]: the context in which one
// thread compresses and decompresses blocks. To add a compressor, call [Register], [LoadPlugin] or
// [AddCommand]; docs/adding-a-codec.md has examples.
//
// The files divide the work as follows:
//
//   - codecs.go has the interfaces and the registry, and origin.go says where a codec's code came from.
//   - spec.go parses SPECs and expands groups, and param.go checks and sweeps one parameter's values.
//   - plugin*.go load a shared library that implements plugin/gompbench.h.
//   - command.go makes a codec of a command-line program.
//   - conformance*.go are the checks that `gompbench check` runs.
//   - gompresso*.go adapt Gompresso on the CPU, on an OpenCL device and on the simulated warp.
//   - system.go finds the system's C libraries, which libdeflate.go and the files named *c.go call.
//   - inplace.go is a helper for adapters. The other files each adapt one library.
package codecs
