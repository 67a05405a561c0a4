package gompresso

import "github.com/gompbench/gompbench/gompresso/internal/lz77"

// A level's parse is a bet. It pays for decoding time with size, and learns its prices as it
// goes, so on some data a lower level writes less. This file keeps that from showing.

const (
	// A lower level's payload is taken if it saves more than one part in tolerance.
	tolerance = 128
	// A block is sampled in so many pieces, which together are one part in sampleShare,
	// and leastSample bytes at least.
	samplePieces, sampleShare, leastSample = 4, 48, 8 << 10
	// shortInput is the size up to which an input gets every level in full.
	shortInput = 512 << 10
	// So does a block past regularRatio, in which a few choices decide the size.
	regularRatio = 10
)

// mayBeShort reports whether a block of n bytes is taken for part of a short input. A full block
// cannot tell. An optimal parse then assumes so, for small blocks give its prices little to learn from.
func mayBeShort(o Options, number int64, n int) bool {
	whole := number == 0 && n < o.BlockSize
	return number*int64(o.BlockSize)+int64(n) <= shortInput && (whole || o.parseParams().Method == lz77.Optimal)
}

// tryLowerLevels tries those that may beat o's own on the block of this number.
func (e *blockEncoder) tryLowerLevels(d *draft, o Options, number int64) {
	n, own := len(d.content), d.size()
	all, largest := mayBeShort(o, number, n) || n <= 2*leastSample || own < n/regularRatio, own
	var sampled int
	if !all && o.Level > 1 {
		e.takeSample(d.content, o)
		sampled = e.sampleSize(o)
	}
	for level := o.Level - 1; level >= 1; level-- {
		if lower := o.at(level); all || e.isRival(lower, o, sampled) {
			largest = max(largest, e.try(d, lower, lower.parseParams(), d.size()/tolerance))
		}
	}
	if o.Coding != Byte || o.Preset != Fast {
		return
	}
	if d.size() < own && o.Level < maxLevel {
		// The winner may decode slowly. The next level pays less for time, but does pay.
		higher := o.at(o.Level + 1)
		e.try(d, higher, higher.parseParams(), 0)
	}
	if largest > n/3*2 {
		// The low levels pass over short matches, and those may be all that there is.
		first := o.at(1)
		p := first.parseParams()
		p.HashBytes, p.Costs = lz77.MinMatch, lz77.Costs{}
		e.try(d, first, p, d.size()/tolerance)
	}
}

// isRival reports whether a lower level comes near the size that o gives the sample.
func (e *blockEncoder) isRival(lower, o Options, size int) bool {
	margin := size / tolerance
	switch p := o.parseParams(); {
	case lower.Level == firstWideLevel-1 && lower.Window < o.Window:
		return true // a sample cannot show what a window gains
	case o.Preset == Fast && p.DE && p.Method == lz77.Optimal && lower.Level == o.Level-1:
		return true // a sample cannot show where the groups of a whole block will end
	case o.Preset == Paper && p.Method != lz77.Optimal:
		margin = -size / (2 * tolerance) // these differ only in how hard they look, and so are always close
	case lower.Level == 1:
		margin = size / 16 // it is cheap
	case p.Method == lz77.Optimal && p.Costs.Entropy:
		margin = size / 24 // its prices follow its own choices, which a whole block can lead astray
	}
	return e.sampleSize(lower) < size+margin
}

// at returns resolved options with another level.
func (o Options) at(level int) Options {
	if level < firstWideLevel && o.Level >= firstWideLevel {
		o.Window = min(o.Window, MaxWindow)
	}
	o.Level = level
	return o
}

// try codes the block another way, keeps that if it saves more than least, and returns its size.
func (e *blockEncoder) try(d *draft, o Options, params lz77.Params, least int) int {
	coding, trial := e.appendPayload(e.trial[:0], d.content, o, params)
	if e.trial = trial; len(trial) < d.size()-least {
		d.coding, d.out = coding, append(d.out[:d.start], trial...)
	}
	return len(trial)
}

func (e *blockEncoder) takeSample(content []byte, o Options) {
	stride := len(content) / samplePieces
	piece := max(len(content)/sampleShare, leastSample) / samplePieces
	if o.Preset == Paper {
		piece = min(max(piece, presets[Paper].Window), stride/2) // its levels differ only in a full window
	}
	e.sample = e.sample[:0]
	for i := range samplePieces {
		e.sample = append(e.sample, content[i*stride+(stride-piece)/2:][:piece]...)
	}
}

func (e *blockEncoder) sampleSize(o Options) int {
	_, e.trial = e.appendPayload(e.trial[:0], e.sample, o, o.parseParams())
	return len(e.trial)
}
