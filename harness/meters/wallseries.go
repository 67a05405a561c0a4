package meters

// This file checks that the rows of one channel are a single series of powers.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"
)

// mostChannels is the longest cycle of rows that is looked for.
const mostChannels = 64

// series puts the entries of one channel in the order of their times. It fails if they seem to be
// anything but one power at one time after another, within the time that matters.
func (s *sheet) series(entries []entry) (Log, error) {
	sorted := slices.Clone(entries)
	slices.SortStableFunc(sorted, func(a, b entry) int { return a.Time.Compare(b.Time) })
	log := make(Log, len(sorted))
	var used []entry // those on which the energy depends
	for i, e := range sorted {
		log[i] = e.Reading
		if s.matters(sorted[max(i-1, 0)].Time, sorted[min(i+1, len(sorted)-1)].Time) {
			used = append(used, e)
		}
	}
	return log, cmp.Or(s.refuseOverlap(entries, log), refuseRepeats(used), s.refuseLabels(used), refuseBursts(used),
		refuseAlternation(used), refuseCounter(sorted))
}

// refuseOverlap fails if the file goes over the same time twice. A file may be newest first, and may be
// several logs of different times in any order, whose ends may overlap a little if they agree there.
func (s *sheet) refuseOverlap(entries []entry, sorted Log) error {
	// A stretch is a run of rows whose times go one way.
	type stretch struct {
		from, to time.Time
		line     int
	}
	balance := 0
	for i := 1; i < len(entries); i++ {
		balance += entries[i].Time.Compare(entries[i-1].Time)
	}
	backward := -1
	if balance < 0 {
		backward = 1
	}
	var stretches []stretch
	for i, e := range entries {
		if i == 0 || e.Time.Compare(entries[i-1].Time) == backward {
			stretches = append(stretches, stretch{e.Time, e.Time, e.line})
		}
		last := &stretches[len(stretches)-1]
		last.from, last.to = earlier(last.from, e.Time), later(last.to, e.Time)
	}
	slices.SortStableFunc(stretches, func(a, b stretch) int { return a.from.Compare(b.from) })
	furthest := stretches[0]
	for _, next := range stretches[1:] {
		from, to := next.from, earlier(next.to, furthest.to)
		slight := 4*to.Sub(from) < min(next.to.Sub(next.from), furthest.to.Sub(furthest.from))
		harmless := slight && sorted.isSteady(from, to)
		if from.Before(furthest.to) && !harmless && s.matters(from, to) {
			return fmt.Errorf("line %d goes back over a time that earlier lines cover; if the clock changed, as for "+
				"daylight saving, log in UTC or with a zone; if logs were pasted together, remove the overlap; %s",
				max(next.line, furthest.line), nameTheChannels)
		}
		if next.to.After(furthest.to) {
			furthest = next
		}
	}
	return nil
}

// isSteady reports whether the readings from one time to another are within 2% of each other.
func (l Log) isSteady(from, to time.Time) bool {
	least, most := math.Inf(1), 0.0
	i, _ := slices.BinarySearchFunc(l, from, func(r Reading, t time.Time) int { return r.Time.Compare(t) })
	for ; i < len(l) && !l[i].Time.After(to); i++ {
		least, most = min(least, l[i].Watts), max(most, l[i].Watts)
	}
	return most <= 1.02*least
}

func refuseRepeats(entries []entry) error {
	for i := 1; i < len(entries); i++ {
		if entries[i].Time.Equal(entries[i-1].Time) {
			return fmt.Errorf("line %d has the same time as line %d; %s; otherwise keep one row per time, "+
				"or log fractions of a second", entries[i].line, entries[i-1].line, nameTheChannels)
		}
	}
	return nil
}

// refuseLabels fails if a column of words keeps changing and coming back, as the names of channels do.
func (s *sheet) refuseLabels(entries []entry) error {
	for column, name := range s.names {
		if column == s.power[0] || slices.Contains(s.time, column) {
			continue
		}
		labels, changes := map[string]bool{}, 0
		for i, e := range entries {
			label := e.cell(column)
			if strings.IndexFunc(label, unicode.IsLetter) == 0 {
				labels[label] = true
				if i > 0 && label != entries[i-1].cell(column) {
					changes++
				}
			}
		}
		if len(labels) > 1 && len(entries) >= 2*len(labels) && 10*changes >= 9*(len(entries)-1) {
			return fmt.Errorf(`line %d: the column %q seems to name outlets or channels; rename it "outlet" to have `+
				"them summed, or keep the rows of only one", entries[1].line, name)
		}
	}
	return nil
}

// refuseBursts fails if the rows come in close groups of one size, as when a meter polls its outlets in turn.
func refuseBursts(entries []entry) error {
	var gaps []time.Duration
	for i := 1; i < len(entries); i++ {
		gaps = append(gaps, entries[i].Time.Sub(entries[i-1].Time))
	}
	for size := 2; size <= mostChannels && 3*size <= len(gaps); size++ {
		// A group is a long gap after size-1 gaps that are under a third of it.
		groups, line := 0, 0
		for end := size - 1; end < len(gaps); end++ {
			if 3*slices.Max(gaps[end-size+1:end]) < gaps[end] && (end < size || 2*gaps[end-size] > gaps[end]) {
				groups++
				line = cmp.Or(line, entries[end-size+2].line)
			}
		}
		if groups >= 3 && 4*groups*size >= 3*len(gaps) {
			return fmt.Errorf("line %d: the rows come in groups of %d at almost the same time; %s; "+
				"otherwise keep one row per group", line, size, nameTheChannels)
		}
	}
	return nil
}

// refuseAlternation fails if the power jumps from most rows to the next, and yet repeats a few rows later.
func refuseAlternation(entries []entry) error {
	if len(entries) < 12 {
		return nil
	}
	// step returns the median relative change between rows that are so far apart.
	step := func(distance int) float64 {
		var steps []float64
		for i := distance; i < len(entries); i++ {
			a, b := entries[i-distance].Watts, entries[i].Watts
			steps = append(steps, math.Abs(a-b)/max(a, b, 1e-9))
		}
		slices.Sort(steps)
		return steps[len(steps)/2]
	}
	adjacent := step(1)
	for cycle := 2; adjacent > 0.05 && cycle <= mostChannels && 6*cycle <= len(entries); cycle++ {
		if step(cycle) < adjacent/5 {
			return fmt.Errorf("line %d: the power jumps from row to row and repeats every %d rows; %s",
				entries[1].line, cycle, nameTheChannels)
		}
	}
	return nil
}

// refuseCounter fails if the values keep rising and never fall, as a meter's count of energy does.
func refuseCounter(entries []entry) error {
	const leastRises = 10
	rises := 0
	for i := 1; i < len(entries); i++ {
		switch cmp.Compare(entries[i].Watts, entries[i-1].Watts) {
		case -1:
			return nil
		case 1:
			rises++
		}
	}
	if rises < leastRises {
		return nil
	}
	return fmt.Errorf("line %d: from here on the power only rises, as cumulative energy does; %s",
		entries[0].line, exportRealPower)
}
