package lz77

// parseLazy is the loop of the paper's Figure 7, on hash chains. At each position it finds the match that saves the
// most bits. Greedy emits that match at once. Lazy first moves on for as long as the next position has a better one.
func (p *Parser) parseLazy() {
	stalled := 0 // where the last match that stalls starts
	for pos := 0; pos+wordSize <= len(p.src); {
		p.emitLongLiterals(pos)
		m, gain := p.bestMatch(pos, pos-stalled)
		if gain <= 0 {
			pos++
			continue
		}
		for p.params.Method == Lazy && m.length < p.params.Lookahead {
			next, nextGain := p.bestMatch(pos+1, pos+1-stalled)
			if nextGain <= gain {
				break
			}
			pos, m, gain = pos+1, next, nextGain
		}
		if m.offset < p.prices.stallDistance(pos-stalled) {
			stalled = pos
		}
		p.emitLongLiterals(pos)
		p.emitSequence(pos, p.breakTie(pos, m))
		pos = p.anchor
		p.prices.learn(p.sequences, p.literals)
	}
}

// bestMatch returns the match at pos that saves most over literals, and what it
// saves. Of matches of one length it sees only the nearest.
func (p *Parser) bestMatch(pos, bytesSinceStall int) (best match, gain int32) {
	near := p.prices.stallDistance(bytesSinceStall)
	for _, m := range p.findMatches(pos, near) {
		if g := int32(m.length)*p.prices.meanLiteral - p.prices.match(m, near); g >= gain {
			best, gain = m, g
		}
	}
	return best, gain
}
