package kernels

// A Sequence is a literal string followed by a back-reference. One without a back-reference has MatchLength 0
// and Offset 1.
//
// This is the compact type for holding all the sequences of a block. warp.Sequence is a different thing: a
// trace record that also says where and in which round a lane wrote. Its fields are ints, and the field types
// of both are public API, so neither can be defined in terms of the other.
type Sequence struct {
	LiteralLength, MatchLength uint8
	Offset                     uint32
}

// A Search holds the parameters of the paper's match search, which greedily takes the longest match in the
// window.
type Search struct {
	Window    int  // the greatest offset, at most 65535
	Lookahead int  // the greatest match length, from 4 to 255
	DE        bool // no match reads the output of its own group
	Oldest    bool // of equally long matches take the farthest, not the nearest
}

// A Matcher finds matches on a device. It is safe for concurrent use.
type Matcher interface {
	// Match returns the sequences of a block. It has checked that they decode to the block.
	Match(block []byte, s Search) ([]Sequence, error)
}

// A Device is a [Backend] or a [Matcher] that runs on other hardware. It gathers the blocks of
// concurrent calls into batches. A faulty driver can give wrong bytes, so callers must verify them.
type Device interface {
	// DeviceName returns the name to show in messages.
	DeviceName() string
	// Width returns the number of concurrent blocks that keeps the device busy.
	Width() int
}
