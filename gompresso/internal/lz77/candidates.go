package lz77

import "math"

// A pricedMatch is a match with the price of its offset.
type pricedMatch struct {
	match
	price int32
}

// tableMatches is findMatches on the finder's tables. It returns the matches at pos that no other
// beats in both length and price, from the shortest to the longest.
func (p *Parser) tableMatches(pos, stallDistance int) []match {
	f, found := &p.finder, p.matches[:0]
	if pos == 0 || pos >= f.Limit() {
		return found
	}
	if pos >= f.End() {
		f.Enter(pos, math.MaxInt)
	}
	front := p.front[:0]
	for _, c := range f.Compare(p.candidates[:], pos, p.params.Window) {
		length, offset := min(int(c.Length), p.params.Lookahead), int(c.Offset)
		m := pricedMatch{match{length, offset}, p.prices.offset(offset)}
		if m.offset < stallDistance {
			m.price += p.prices.stall[uint8(m.offset)]
		}
		if m.length > m.offset {
			m.price += p.prices.costs.Overlap
		}
		front = addToFront(front, m)
	}
	for _, m := range front {
		found = append(found, m.match)
	}
	p.matches = found
	return found
}

// addToFront adds m to a Pareto front: a list of matches in which both length and price rise. It drops m if another
// match is at least as long and as cheap, and removes the matches that m beats in the same way.
func addToFront(front []pricedMatch, m pricedMatch) []pricedMatch {
	end := 0 // of the shorter ones
	for end < len(front) && front[end].length < m.length {
		end++
	}
	if end < len(front) && front[end].price <= m.price {
		return front
	}
	start := end
	for start > 0 && front[start-1].price >= m.price {
		start--
	}
	if end < len(front) && front[end].length == m.length {
		end++
	}
	if start == end {
		front = append(front, m)
		for i := len(front) - 1; i > start; i-- {
			front[i] = front[i-1]
		}
		front[start] = m
		return front
	}
	front[start] = m
	return append(front[:start+1], front[end:]...)
}
