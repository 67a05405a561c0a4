package synth

import "fmt"

// MaxDepth is the deepest nesting: each lane of a warp waits for the one before.
const MaxDepth = 32

const (
	stringLength = 16
	// A string's first and last bytes each cycle through this many values. A cycle takes over 8 KiB of
	// output, so no value recurs within the paper's window. The remaining byte values are the separators
	// between strings.
	changingBytes = 242
	separators    = 256 - changingBytes
)

// Nesting returns size bytes whose back-references nest depth deep in each group of 32 sequences (Figure 10),
// given a window of at most 8 KiB.
//
// The data is a series of 16-byte strings, each after a separator byte. Each instance of a string differs
// from the previous instance in its first or its last byte, alternately, so that its best match is that
// instance. Every 32 instances are divided into depth rows, and each position in a row has its own string.
// Each row therefore refers to the row before it, and needs one more round.
func Nesting(depth, size int, seed uint64) ([]byte, error) {
	if depth < 1 || depth > MaxDepth {
		return nil, fmt.Errorf("nesting depth %d is out of range: use 1 to %d", depth, MaxDepth)
	}
	type series struct {
		bytes         [stringLength]byte
		instances     int
		before, after int // the separators around the last instance
	}
	random := newSource(seed)
	var all [MaxDepth]series
	for i := range all {
		for j := range all[i].bytes {
			all[i].bytes[j] = byte(random.below(changingBytes))
		}
	}

	out := make([]byte, 0, size+MaxDepth*(stringLength+1))
	last := new(series)
	for row := 0; len(out) < size; row = (row + 1) % depth {
		for i := range (row+1)*MaxDepth/depth - row*MaxDepth/depth {
			s := &all[i]
			separator := random.below(separators)
			for separator == s.before || separator == last.after {
				separator = (separator + 1) % separators
			}
			s.before, last.after, last = separator, separator, s

			changed := &s.bytes[s.instances%2*(stringLength-1)]
			*changed = (*changed + 1) % changingBytes
			s.instances++
			out = append(append(out, byte(changingBytes+separator)), s.bytes[:]...)
		}
	}
	return out[:size], nil
}
