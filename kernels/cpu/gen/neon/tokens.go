package main

// These repeat layout.Escape and layout.MatchBias.
const (
	escape    = 15
	matchBias = 3
)

func expandTokens() {
	routine("expandTokensNEON", 0,
		"func(literalLengths, matchLengths, tokens, longLiterals, longMatches []byte) (usedLiterals, usedMatches int)")
	literalLengths, matchLengths, tokens := base("literalLengths"), base("matchLengths"), base("tokens")
	longLiterals, longMatches := base("longLiterals"), base("longMatches")
	f, nibble := newFiller(), everyByte(escape)
	lengthOfCode := constant("lengthOfCode", func(i int) int { return i + min(i, 1)*matchBias })

	repeat(length("tokens"), vectorSize, func() {
		token, value, isLong := next(tokens), newVec(), newVec()
		comment("The literal lengths.")
		b16("VAND", nibble, token, value)
		b16("VCMEQ", nibble, value, isLong)
		f.fill(value, isLong, longLiterals)
		put(value, literalLengths)

		comment("The match lengths.")
		b16("VUSHR", 4, token, token)
		b16("VCMEQ", nibble, token, isLong)
		b16("VTBL", token, list{lengthOfCode}, value)
		f.fill(value, isLong, longMatches)
		put(value, matchLengths)
	})
	finish(consumed("longLiterals", longLiterals), consumed("longMatches", longMatches))
}
