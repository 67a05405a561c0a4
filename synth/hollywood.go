package synth

import (
	"slices"
	"strconv"
)

// Hollywood returns a Matrix Market file of size bytes that is built as hollywood-2009 is.
// Two actors are joined if they were in a film together, so the graph is a union of cliques.
// The file holds its lower triangle and its diagonal, by column and then by row.
//
// Only the entries a row and the gzip ratio are calibrated; docs/data.md has the figures.
func Hollywood(size int, seed uint64) []byte {
	const headerSize = 160
	s := newStudio(size, seed)
	out := make([]byte, headerSize, size+headerSize)
	entries, order := 0, 0

	var rows []int32
	var line, column []byte
	for actor, nextDebut := 1, 1; ; actor++ {
		if actor == nextDebut {
			nextDebut += s.shoot(actor, entries < entriesARow*actor)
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

// entriesARow is that of hollywood-2009, which stores 57,515,616 in 1,139,905 rows.
const entriesARow = 50

// A studio casts films. Those who make their debut in a film are numbered in a run, as an
// order that keeps communities together would have them; the guests have higher numbers.
type studio struct {
	source
	actors  int               // about as many as fill the file
	credits map[int][][]int32 // for each actor to come, the casts that they are in, from their place on
	guests  [1 << 10]int      // some of those who were cast lately
}

func newStudio(size int, seed uint64) *studio {
	s := &studio{source: newSource(seed), credits: map[int][][]int32{}}
	for left := size; left > 0; {
		s.actors++
		left -= entriesARow * (2*digits(s.actors) + 2)
	}
	return s
}

func digits(n int) int { return len(strconv.Itoa(n)) }

// castSize follows a power law: each doubling is a third as likely as the one before.
// The largest casts grow with the graph, to 2047.
func (s *studio) castSize() int {
	octave := 16
	for octave < min(max(s.actors/64, 128), 1024) && s.chance(33) {
		octave *= 2
	}
	return octave + s.below(octave)
}

// mixing returns the least and the most of a cast that are guests, in percent, and how many
// guests may have their numbers in a run. Longer numbers compress better; more guests, in
// shorter runs, make up for that. In a large graph they lie further apart, which does the same.
func (s *studio) mixing(actor int) (least, most, troupe int) {
	if digits(actor) <= 5 {
		return 0, 60, 8
	}
	return 50, 95, 1 + min(s.actors/500_000, 2)
}

// shoot casts a film whose debuts begin with the actor first, and returns how many they are.
// The larger or the smaller of two casts is taken, to hold the graph at its density.
func (s *studio) shoot(first int, sparse bool) (debuts int) {
	size, other := s.castSize(), s.castSize()
	if sparse == (other > size) {
		size = other
	}
	least, most, troupe := s.mixing(first)
	debuts = size - size*least/100 - s.below(size*(most-least)/100+1)
	cast := make([]int32, 0, size)
	for i := range debuts {
		cast = append(cast, int32(first+i))
	}
	for len(cast) < size && first+size < s.actors {
		leader := s.guest(first)
		for i := range min(1+s.below(troupe), size-len(cast), s.actors-leader) {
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

// guest picks an actor after first. Who has been cast lately is likely to be cast again.
func (s *studio) guest(first int) int {
	actor := pick(s.source, s.guests[:])
	if actor <= first || s.chance(50) {
		actor = first + s.below(s.actors-first)
	}
	s.guests[s.below(len(s.guests))] = actor
	return actor
}

// colleagues appends the actor, and in order all the later ones who share a film.
func (s *studio) colleagues(rows []int32, actor int) []int32 {
	for _, cast := range s.credits[actor] {
		rows = append(rows, cast...)
	}
	delete(s.credits, actor)
	slices.Sort(rows)
	return slices.Compact(rows)
}
