package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat layout.Escape and layout.MatchBias.
const (
	escape    = 15
	matchBias = 3
)

func (x isa) expandTokens() {
	x.routine("expandTokens",
		"func(literalLengths, matchLengths, tokens, longLiterals, longMatches []byte) (usedLiterals, usedMatches int)")
	literalLengths, matchLengths, tokens := base("literalLengths"), base("matchLengths"), base("tokens")
	longLiterals, longMatches := base("longLiterals"), base("longMatches")
	nibble := x.load(x.everyByte(escape))
	lengthOfCode := x.load(bytesOf("lengthOfCode", x.size, func(i int) int { return i%16 + min(i%16, 1)*matchBias }))

	forEach(length("tokens"), x.size, func(i reg.Register) {
		token := x.load(indexed(tokens, i, 1))
		literal := x.and(token, nibble)
		x.selectEqual(literal, nibble).fill(literal, longLiterals)
		x.move(literal, indexed(literalLengths, i, 1))

		code := x.and(x.apply(VPSRLW, token, U8(4)), nibble)
		match := x.apply(VPSHUFB, lengthOfCode, code)
		x.selectEqual(code, nibble).fill(match, longMatches)
		x.move(match, indexed(matchLengths, i, 1))
	})
	finish(consumed("longLiterals", longLiterals), consumed("longMatches", longMatches))
}
