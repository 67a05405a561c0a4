package warp

import (
	"fmt"

	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// A Section is one part of a payload.
type Section struct {
	Name string
	Bits int
}

// Sections returns the parts of the payload of a Bit block of size bytes, in order, as
// Figure 3 draws them. A block of another coding is one section.
func Sections(b kernels.Block, size int) ([]Section, error) {
	if b.Coding != kernels.Bit {
		return []Section{{"payload", 8 * len(b.Payload)}}, nil
	}
	var bit layout.Bit
	if err := bit.Parse(b.Payload, size); err != nil {
		return nil, err
	}
	sections := []Section{
		{"counts", 8 * (len(b.Payload) - bit.TreeBytes - len(bit.Sizes) - len(bit.Stream))},
		{"literal/length tree", 4 * len(bit.LiteralLengthTree)},
		{"offset tree", 4 * len(bit.OffsetTree)},
		{"sub-block sizes", 8 * len(bit.Sizes)},
	}
	for i, end := range bit.Starts[1:] {
		sections = append(sections, Section{fmt.Sprint("sub-block ", i+1), int(end - bit.Starts[i])})
	}
	return sections, nil
}
