// Package lz77 parses a block into sequences, with or without Dependency Elimination.
package lz77

import (
	"slices"

	"github.com/gompbench/gompbench/gompresso/internal/finder"
	"github.com/gompbench/gompbench/kernels"
)

const (
	// MinMatch is the shortest match that the parser looks for.
	MinMatch = 4
	// MaxLength is the longest match and the longest literal string of a sequence.
	MaxLength = 255
	// MaxOffset is the farthest that a back-reference reaches, unless the coding is Wide.
	MaxOffset = 1<<16 - 1

	groupSize = 32
)

// A Sequence is a literal string and then a back-reference. One without a
// back-reference has MatchLength 0 and Offset 1.
type Sequence struct {
	LiteralLength, MatchLength uint8
	Offset                     uint32
}

// Method is the way in which the parser chooses among matches.
type Method int

// The methods, from the fastest.
const (
	Quick   Method = iota // take the first match that one probe finds
	Greedy                // take the best match at the cursor
	Lazy                  // unless the next byte starts a better one
	Optimal               // take the cheapest path through all matches found
	// Exhaustive is the paper's: it takes the longest match in the window, whatever it costs.
	Exhaustive
)

// Params say what a parse may use and how hard it tries.
type Params struct {
	Window    int // the greatest offset; one past MaxOffset means the Wide coding
	Lookahead int // the greatest match length
	DE        bool
	Oldest    bool // of equally long matches take the farthest, not the nearest
	Method    Method
	Depth     int // how many earlier positions a search visits
	FarDepth  int // and how many more, in a window past MaxOffset
	HashBytes int // how many bytes they must share with the cursor, from MinMatch to 8
	// Slack lets Optimal skip the search at a byte if the next costs at most this much more to reach.
	Slack int32
	Costs Costs

	// Tables, if set, has Lazy and Optimal search these in place of the chains. They cannot serve DE or Oldest.
	Tables []finder.Table
	// The rest is for Lazy on the tables; see [finder.Rules].
	Repeats, Lookaheads, SureLength int
}

// Wide reports whether the parse is for the Wide coding.
func (p *Params) Wide() bool { return p.Window > MaxOffset }

// A Parser holds the memory that parsing needs. A parse depends on nothing but its
// arguments. The zero value is ready for use.
type Parser struct {
	params Params
	src    []byte
	dict   dictionary
	far    farDictionary
	useFar bool
	prices prices
	finder finder.Finder
	rules  finder.Rules

	sequences []Sequence
	literals  []byte
	anchor    int // where the next sequence starts
	warpHWM   int // where the current group starts

	matches    []match
	candidates [finder.MaxCandidates]finder.Candidate
	front      [finder.MaxCandidates]pricedMatch
	nodes      []node
	recents    []Recent // of each node, in the Wide coding
	path       []step
}

// Parse returns the sequences of src and their literal strings, joined. Both are
// valid until the next call.
func (p *Parser) Parse(src []byte, params Params) (sequences []Sequence, literals []byte) {
	p.begin(src, params.forBlock(src))
	switch {
	case params.Method == Quick:
		p.parseQuick()
	case params.Tables != nil:
		p.parseOnTables()
	default:
		p.parseOnChains()
	}
	p.finish()
	return p.sequences, p.literals
}

func (p *Parser) parseOnTables() {
	p.finder.Reset(p.src, p.params.Tables)
	defer p.finder.Release()
	p.setRules()
	if p.params.Method == Optimal {
		p.prices.reset(p.src, p.params.Costs, p.params.Wide())
		p.parseOptimal()
	} else {
		p.parseFast()
	}
}

func (p *Parser) parseOnChains() {
	params := &p.params
	p.dict.reset(len(p.src), params.HashBytes)
	p.prices.reset(p.src, params.Costs, params.Wide())
	p.useFar = params.Wide() && params.FarDepth > 0 && len(p.src) > wordSize
	if p.useFar {
		p.far.reset(len(p.src), params.Window)
	}
	switch params.Method {
	case Exhaustive:
		p.parseExhaustive()
	case Optimal:
		p.parseOptimal()
	default:
		p.parseLazy()
	}
}

// Adopt is Parse for sequences that were found elsewhere.
func (p *Parser) Adopt(src []byte, found []kernels.Sequence) (sequences []Sequence, literals []byte) {
	p.begin(src, Params{})
	for _, s := range found {
		p.emitSequence(p.anchor+int(s.LiteralLength), match{int(s.MatchLength), int(s.Offset)})
	}
	p.src = nil
	return p.sequences, p.literals
}

// begin makes room for most parses at once, for growing by steps leaves as much again as garbage.
func (p *Parser) begin(src []byte, params Params) {
	p.params, p.src, p.anchor, p.warpHWM = params, src, 0, 0
	p.sequences, p.literals = slices.Grow(p.sequences[:0], len(src)/5), slices.Grow(p.literals[:0], len(src)+quickMargin)
}

// finish emits the literals that end the block.
func (p *Parser) finish() {
	if p.emitLongLiterals(len(p.src)); p.anchor < len(p.src) {
		p.emitSequence(len(p.src), match{offset: 1})
	}
	p.src = nil
}

// emitSequence closes the sequence whose literals end at pos. After every 32 the
// high-water mark moves up, as in line 3 of Figure 7.
func (p *Parser) emitSequence(pos int, m match) {
	p.sequences = append(p.sequences, Sequence{uint8(pos - p.anchor), uint8(m.length), uint32(m.offset)})
	p.literals = append(p.literals, p.src[p.anchor:pos]...)
	p.anchor = pos + m.length
	if len(p.sequences)%groupSize == 0 {
		p.warpHWM = p.anchor
	}
}

// emitLongLiterals closes sequences without a match until the literals that are
// waiting before pos fit in one.
func (p *Parser) emitLongLiterals(pos int) {
	for pos-p.anchor > p.literalLimit() {
		p.emitSequence(p.anchor+p.literalLimit(), match{offset: 1})
	}
}

// literalLimit is the longest literal string that the next sequence may have.
//
// Under DE the first group has nothing below its mark, and the next few have
// little. Short strings end those groups early, so that matching can begin. Nor may
// a group's literals outgrow the window, which would then hold nothing below the mark.
func (p *Parser) literalLimit() int {
	if p.params.DE {
		return min(8+min(p.warpHWM, p.params.Window)/groupSize, MaxLength)
	}
	return MaxLength
}
