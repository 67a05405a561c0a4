// Package gompresso reads and writes .gpz files, the format of the compressor in
// "Massively-Parallel Lossless Data Decompression" (Sitaridi et al., ICPP 2016).
//
// [Compress] and [Decompress] work on slices; an [Encoder] or a [Decoder] does the
// same and keeps its buffers. [Writer] and [Reader] stream in bounded memory, and
// [ReaderAt] decodes only the blocks that a read touches. All of them spread the
// blocks over threads, and the compressed bytes never depend on how many.
//
// The format is specified in docs/format.md.
package gompresso
