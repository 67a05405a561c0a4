package lz77

import (
	"math"
	"slices"
)

const (
	// stretch is how many bytes are parsed under one set of prices.
	stretch = 16 << 10
	// groupStretch is the same under DE, where the end of each group opens new
	// matches and what was planned beyond it is thrown away.
	groupStretch = 512
	// sureLength is the length from which a match is taken without a look inside it.
	sureLength = 96
)

// A node is the cheapest known way to reach a position.
type node struct {
	price  int32
	offset uint16
	length uint8 // of the match that ends here, or 0 if a literal does
	run    uint8 // literals since the last match
}

// A step is a match on the cheapest path.
type step struct {
	pos int
	match
}

// parseOptimal finds the cheapest path through each stretch of the block.
func (p *Parser) parseOptimal() {
	span := stretch
	if p.params.DE {
		span = groupStretch
	}
	for pos := 0; pos < len(p.src); {
		p.emitLongLiterals(pos)
		mark := p.warpHWM
		nodes := p.priceStretch(pos, min(span, len(p.src)-pos))
		p.path = p.path[:0]
		for i := len(nodes) - 1; i > 0; i -= max(int(nodes[i].length), 1) {
			if n := nodes[i]; n.length > 0 {
				p.path = append(p.path, step{pos + i - int(n.length), match{int(n.length), int(n.offset)}})
			}
		}
		pos += len(nodes) - 1
		for _, s := range slices.Backward(p.path) {
			p.emitLongLiterals(s.pos)
			p.emitSequence(s.pos, p.breakTie(s.pos, s.match))
			if p.params.DE && p.warpHWM != mark {
				pos = p.anchor
				break
			}
		}
		p.prices.learn(p.sequences, p.literals)
	}
}

// priceStretch returns the nodes from start to at least size bytes further.
func (p *Parser) priceStretch(start, size int) []node {
	nodes := slices.Grow(p.nodes[:0], size+MaxLength+1)[:size+MaxLength+1]
	p.nodes = nodes
	for i := range nodes {
		nodes[i].price = math.MaxInt32
	}
	nodes[0] = node{run: uint8(start - p.anchor)}
	prices, slack, least := &p.prices, p.params.Slack, min(p.params.HashBytes, p.params.Lookahead)
	i := 0
	for ; i < size; i++ {
		at, ahead := nodes[i], (*[MaxLength + 1]node)(nodes[i:])
		covered := ahead[1].price <= at.price+slack
		if price := at.price + prices.literal[p.src[start+i]] + prices.longerRun[at.run]; price < ahead[1].price {
			ahead[1] = node{price: price, run: at.run + 1}
		}
		if covered {
			continue // the next byte is reached as cheaply, so a match from there is as good
		}
		shortest, longest := least, 0
		for _, m := range p.findMatches(start + i) {
			if m.length < shortest {
				shortest = least
			}
			base := at.price + prices.offset(m.offset)
			for n := shortest; n <= m.length; n++ {
				price := base + prices.length[uint8(n)]
				if n > m.offset {
					price += prices.overlap
				}
				if to := &ahead[uint8(n)]; price < to.price {
					*to = node{price: price, offset: uint16(m.offset), length: uint8(n)}
				}
			}
			if m.length >= least {
				shortest, longest = m.length+1, max(longest, m.length)
			}
		}
		if longest >= min(sureLength, p.params.Lookahead) {
			i += longest - 1
		}
	}
	return nodes[:i+1]
}
