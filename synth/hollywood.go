package synth

import (
	"slices"
	"strconv"
)

// Hollywood returns a Matrix Market file of size bytes that has the structure of hollywood-2009.
// Two actors are joined if they were in a film together, so the graph is a union of cliques.
// The file holds its lower triangle and its diagonal, by column and then by row.
//
// Only the entries per row and the gzip ratio are calibrated; docs/data.md has the figures.
func Hollywood(size int, seed uint64) []byte {
	const headerSize = 160
	s := newFilmGraph(size, seed)
	out := make([]byte, headerSize, size+headerSize)
	entries, order := 0, 0

	var rows []int32
	var line, column []byte
	for actor, nextDebut := 1, 1; ; actor++ {
		if actor == nextDebut {
			nextDebut += s.addFilm(actor, entries < entriesPerRow*actor)
		}
		rows = s.colleagues(rows[:0], actor)

		column = append(strconv.AppendInt(append(column[:0], ' '), int64(actor), 10), '\n')
		for _, row := range rows {
			line = append(strconv.AppendInt(line[:0], int64(row), 10), column...)
			if len(out)+len(line) > size {
				return withHeader(out[headerSize:], size, order, entries)
			}
			out, entries, order = append(out, line...), entries+1, max(order, int(row))
		}
	}
}

// entriesPerRow is the density of hollywood-2009, which stores 57,515,616 entries in 1,139,905 rows.
const entriesPerRow = 50

// A filmGraph invents films and their casts. The actors who make their debut in a film get consecutive
// numbers, as in a vertex order that keeps communities together. The rest of the cast are guests, who have
// higher numbers.
type filmGraph struct {
	source
	actors  int               // about as many as fill the file
	credits map[int][][]int32 // for each actor not yet written, their casts from their own number on
	guests  [1 << 10]int      // a sample of the recent guests
}

func newFilmGraph(size int, seed uint64) *filmGraph {
	s := &filmGraph{source: newSource(seed), credits: map[int][][]int32{}}
	for left := size; left > 0; {
		s.actors++
		left -= entriesPerRow * (2*digits(s.actors) + 2)
	}
	return s
}

func digits(n int) int { return len(strconv.Itoa(n)) }

// castSize follows a power law: each doubling is a third as likely as the one before.
// The largest casts grow with the graph, to 2047.
func (s *filmGraph) castSize() int {
	octave := 16
	for octave < min(max(s.actors/64, 128), 1024) && s.chance(33) {
		octave *= 2
	}
	return octave + s.below(octave)
}

// mixing returns the least and the greatest share of guests in a cast, in percent, and the longest run of
// guests with consecutive numbers. It keeps the compression ratio steady as the file grows. Longer numbers
// compress better, so their casts get more guests, in shorter runs. A large graph needs less of this, because
// its guests lie further apart.
func (s *filmGraph) mixing(actor int) (least, most, longestRun int) {
	if digits(actor) <= 5 {
		return 0, 60, 8
	}
	return 50, 95, 1 + min(s.actors/500_000, 2)
}

// addFilm casts a film whose debuts start at the actor first, and returns the number of debuts. To hold the
// graph at its density, it draws two cast sizes and takes the larger if the graph is too sparse so far, and
// otherwise the smaller.
func (s *filmGraph) addFilm(first int, sparse bool) (debuts int) {
	size, other := s.castSize(), s.castSize()
	if sparse == (other > size) {
		size = other
	}
	least, most, longestRun := s.mixing(first)
	debuts = size - size*least/100 - s.below(size*(most-least)/100+1)
	cast := make([]int32, 0, size)
	for i := range debuts {
		cast = append(cast, int32(first+i))
	}
	for len(cast) < size && first+size < s.actors {
		leader := s.guest(first)
		for i := range min(1+s.below(longestRun), size-len(cast), s.actors-leader) {
			cast = append(cast, int32(leader+i))
		}
	}
	slices.Sort(cast)
	cast = slices.Compact(cast)
	for i, actor := range cast {
		s.credits[int(actor)] = append(s.credits[int(actor)], cast[i:])
	}
	return debuts
}

// guest picks an actor after first. A recent guest is likely to be picked again.
func (s *filmGraph) guest(first int) int {
	actor := pick(s.source, s.guests[:])
	if actor <= first || s.chance(50) {
		actor = first + s.below(s.actors-first)
	}
	s.guests[s.below(len(s.guests))] = actor
	return actor
}

// colleagues appends the actor, and in order all the later ones who share a film.
func (s *filmGraph) colleagues(rows []int32, actor int) []int32 {
	for _, cast := range s.credits[actor] {
		rows = append(rows, cast...)
	}
	delete(s.credits, actor)
	slices.Sort(rows)
	return slices.Compact(rows)
}
