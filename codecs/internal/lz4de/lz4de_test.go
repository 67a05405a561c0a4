package lz4de

import (
	"bytes"
	"strings"
	"testing"

	"github.com/pierrec/lz4/v4"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

// nested counts the matches of an LZ4 block that read what a match of their group writes.
func nested(block []byte) (count int) {
	length := func(n int) int {
		for more := n == 15; more; block = block[1:] {
			n, more = n+int(block[0]), block[0] == 255
		}
		return n
	}
	var written [][2]int
	for pos := 0; ; {
		token := int(block[0])
		block = block[1:]
		literals := length(token >> 4)
		pos, block = pos+literals, block[literals:]
		if len(block) == 0 {
			return count
		}
		from := pos - int(block[0]) - int(block[1])<<8
		block = block[2:]
		n := length(token&15) + minMatch
		written = append(written[:len(written)%groupSize], [2]int{pos, pos + n})
		for _, w := range written {
			if from < w[1] && from+n > w[0] {
				count++
			}
		}
		pos += n
	}
}

func TestBlocksAreLZ4AndFreeOfDependencies(t *testing.T) {
	for _, s := range samples.Edges(200 << 10) {
		plain := new(Compressor).Append(nil, s.Data)
		for _, c := range []*Compressor{{}, {DE: true}, {DE: true, Staleness: 1024}} {
			block, out := c.Append(nil, s.Data), make([]byte, len(s.Data))
			if n, err := lz4.UncompressBlock(block, out); err != nil || !bytes.Equal(out[:n], s.Data) {
				t.Fatalf("%s: wrong bytes, or %v", s.Name, err)
			}
			if c.DE && nested(block) > 0 {
				t.Errorf("%s: %d nested matches", s.Name, nested(block))
			}
			if c.Staleness > 0 && strings.HasPrefix(s.Name, "block") && len(block) > 2*len(plain) {
				t.Errorf("%s: DE has stalled: %d bytes against %d", s.Name, len(block), len(plain))
			}
		}
		if s.Name == "nesting" && nested(plain) == 0 {
			t.Error("the check finds nothing nested without DE")
		}
	}
}
