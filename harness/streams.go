package harness

import (
	"fmt"
	"os"
	"path/filepath"
)

// A streamKey is the path of an input and the codec's Traits.Stream. Cases with equal keys compress to the same bytes.
type streamKey struct{ input, stream string }

// A stream is an input as a codec compressed it, kept in a file.
type stream struct {
	path      string
	partSizes []int64 // compressed, for each of the input's parts
	// threadSeconds is the time that compressing took, times the threads. It is 0 if a device did it.
	threadSeconds float64
}

func (s stream) size() (total int64) {
	for _, size := range s.partSizes {
		total += size
	}
	return total
}

func (h *Harness) newStream() stream {
	h.files++
	return stream{path: filepath.Join(h.Dir, fmt.Sprint("stream", h.files))}
}

func (h *Harness) keep(key streamKey, s stream) {
	if h.streams == nil {
		h.streams = map[streamKey]stream{}
	}
	if _, taken := h.streams[key]; taken {
		key.stream += s.path // both streams are in use, and Forget must find both
	}
	h.streams[key] = s
}

// Forget deletes the compressed streams of an input that no later case needs.
func (h *Harness) Forget(input Input) {
	for key, s := range h.streams {
		if key.input == input.Path {
			_ = os.Remove(s.path) // if this fails, the file is removed with its folder after the run
			delete(h.streams, key)
		}
	}
}
