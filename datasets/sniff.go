package datasets

import "bytes"

// A Content is what the first bytes of a file show it to be.
type Content struct {
	Kind Kind
	// Format names the compressor or the archive of a Compressed file.
	Format string
}

// A Kind is a type of file that can be recognised, so that a user who gives the wrong one can be told.
type Kind int

// The kinds.
const (
	Other Kind = iota
	Compressed
	LFSPointer // what Git LFS checks out for a file that it has not fetched
	WebPage    // what a failed download may leave
	MatrixMarket
	WikiDump
)

var signatures = []struct {
	prefix string
	Content
}{
	{"\x1f\x8b\x08", Content{Compressed, "gzip"}},
	{"\x28\xb5\x2f\xfd", Content{Compressed, "zstd"}},
	{"\xfd7zXZ\x00", Content{Compressed, "xz"}},
	{"\x04\x22\x4d\x18", Content{Compressed, "lz4"}},
	{"PK\x03\x04", Content{Compressed, "zip"}},
	{"7z\xbc\xaf\x27\x1c", Content{Compressed, "7z"}},
	{"Rar!\x1a\x07", Content{Compressed, "rar"}},
	{"LZIP\x01", Content{Compressed, "lzip"}},
	{"\x1f\x9d\x90", Content{Compressed, "compress"}},
	{"\xff\x06\x00\x00sNaPpY", Content{Compressed, "snappy"}},
	{"\x89GPZ", Content{Compressed, "gompresso"}},
	{"version https://git-lfs", Content{Kind: LFSPointer}},
	{"<!DOCTYPE html", Content{Kind: WebPage}},
	{"<!doctype html", Content{Kind: WebPage}},
	{"<html", Content{Kind: WebPage}},
	{"%%MatrixMarket", Content{Kind: MatrixMarket}},
	{"<mediawiki", Content{Kind: WikiDump}},
}

// Sniff looks at the start of a file. Data that is generated, or cannot be read, is of kind Other.
func (d *Data) Sniff() Content {
	start, _ := d.Head(32) // a read error is reported when the data is measured
	if len(start) >= 10 && bytes.HasPrefix(start, []byte("BZh")) && string(start[4:10]) == "1AY&SY" {
		return Content{Compressed, "bzip2"}
	}
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.prefix)) {
			return s.Content
		}
	}
	return Content{}
}
