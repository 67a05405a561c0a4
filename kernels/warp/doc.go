// Package warp is the paper's decompressor on 32 simulated lanes in lock step. It is written to be read
// beside the paper, and is the reference against which every other decoder is tested. It counts its work, and
// is not fast.
//
// [Decoder.Decode], in warp.go, has two stages. First byte.go, huffman.go or planes.go turns the payload into
// sequences. Then lz77.go copies them in groups of 32, one lane per sequence, with a strategy from
// strategies.go. lanes.go has the warp's primitives: ballot, shuffle and prefix sum.
//
// The other files serve experiments and tests. transactions.go counts the memory transactions that a GPU
// would make, tally.go sums the counters of many decoders, sections.go lists the parts of a payload for
// Figure 3, and search.go is the paper's exhaustive match search.
package warp
