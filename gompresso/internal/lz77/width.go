package lz77

import "slices"

// A CPU decoder copies each sequence at a fixed width, and takes a slow branch for a longer one. The price Long makes
// the optimal parse split a match that is a few times that width, which costs little where such matches are rare.
// Where they are common it would make the output up to a quarter larger. So before each stretch the parse takes the
// narrowest width at which splitting stays within a budget, and the decoder then follows it to that width.

// copyWidths are the widths at which a parse may split matches. They are those of the AVX2 decoder.
var copyWidths = [...]int{fixedMatch, 2 * fixedMatch}

const (
	sequenceBytes = 3 // a token and an offset
	// A match of more than mostPieces widths stays whole, because its pieces would cost more than the price Long.
	mostPieces = 3
	// splitPercent is the budget, as a share of the output. The estimate assumes that every long match is split, so the
	// true cost is lower. A lower value slows the decoding of Silesia's xml, and a higher one gains it no speed.
	splitPercent = 12
)

// splitCosts estimates, over the last few stretches, the bytes of output and the bytes that splitting adds to them.
type splitCosts struct {
	output int
	added  [len(copyWidths)]int
}

// update takes in the parser's path through a stretch of size bytes. That path may be split already, so it measures
// each match to its true end, and passes over the steps that lie within it.
func (c *splitCosts) update(p *Parser, size int) {
	c.output = c.output/2 + size
	for i := range c.added {
		c.added[i] /= 2
	}
	end := 0
	for _, s := range slices.Backward(p.path) {
		c.output -= s.length
		if s.pos+s.length <= end {
			continue
		}
		length := p.repeatLength(s.pos, s.offset)
		c.output, end = c.output+sequenceBytes, s.pos+length
		for i, width := range copyWidths {
			if length <= mostPieces*width {
				c.added[i] += (length - 1) / width * sequenceBytes
			}
		}
	}
}

// affordableWidth returns the narrowest width within the budget, or MaxLength if none is or nothing is known yet.
func (c *splitCosts) affordableWidth() int {
	for i, width := range copyWidths {
		if 100*c.added[i] < splitPercent*c.output {
			return width
		}
	}
	return MaxLength
}

func (p *prices) setCopyWidth(width int) {
	if width != p.copyWidth {
		p.copyWidth = width
		p.setBytePrices()
	}
}
