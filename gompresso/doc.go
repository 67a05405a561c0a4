// Package gompresso reads and writes .gpz files, the format of the compressor in
// "Massively-Parallel Lossless Data Decompression" (Sitaridi et al., ICPP 2016).
//
// [Compress] and [Decompress] work on slices; an [Encoder] or a [Decoder] does the
// same and keeps its buffers. [Writer] and [Reader] stream in bounded memory, and
// [ReaderAt] decodes only the blocks that a read touches. All of them spread the
// blocks over threads, and the compressed bytes never depend on how many.
//
// The format is specified in docs/format.md.
//
// # How a block is compressed
//
// The input is cut into blocks that do not refer to each other. Each goes through three steps, in encode.go:
//
//  1. Package internal/lz77 parses the block into sequences. A sequence is a string of literal bytes followed by
//     a match, which is a copy of earlier bytes. The level chooses the parser and how hard it searches.
//  2. Package internal/payload writes the sequences and the literals in the chosen coding. If that saves too
//     little, the block is stored uncompressed instead.
//  3. A header with the block's type, sizes and checksum is put in front of the payload.
//
// To decompress, the scanner finds each block, a back end of package kernels decodes its payload, and block.go
// verifies the checksum.
//
// # Files
//
//   - options.go, optionerror.go, presets.go and levels.go check the options and turn them into parser settings.
//   - format.go reads and writes the headers and the index, and errors.go declares the errors.
//   - writer.go, reader.go, readerat.go and slices.go are the interfaces for streams, ranges and slices.
//   - pipeline.go runs blocks in parallel and returns them in order.
//   - scanner.go walks through the blocks of an input, which source.go and readahead.go read.
//   - blockcache.go keeps the blocks that a ReaderAt has decoded.
package gompresso
