package kernels

// A Sequence is a literal string and then a back-reference. One without a back-reference has
// MatchLength 0 and Offset 1.
type Sequence struct {
	LiteralLength, MatchLength uint8
	Offset                     uint32
}

// A Search is the paper's way to find matches: the longest in the window, taken greedily.
type Search struct {
	Window    int  // the greatest offset, at most 65535
	Lookahead int  // the greatest match length, from 4 to 255
	DE        bool // no match reads the output of its own group
	Oldest    bool // of equally long matches take the farthest, not the nearest
}

// A Matcher finds matches on a device. It is safe for concurrent use.
type Matcher interface {
	// Match returns the sequences of a block. They have been checked to give its bytes.
	Match(block []byte, s Search) ([]Sequence, error)
}

// A Device is a [Backend] or a [Matcher] that runs on other hardware. It gathers the blocks of
// concurrent calls into batches. Its driver may be at fault, so its bytes need a check.
type Device interface {
	// DeviceName is for messages.
	DeviceName() string
	// Width is how many blocks it is worth giving at once.
	Width() int
}
