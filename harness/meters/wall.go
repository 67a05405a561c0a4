package meters

import (
	"fmt"
	"slices"
	"time"
)

// WallCovers is what a [Log] measures.
const WallCovers = "the whole machine, at the wall socket"

// A Log is the readings of a wall meter, in the order of their times.
type Log []Reading

// A Reading is the power at one moment.
type Reading struct {
	Time  time.Time
	Watts float64
}

// Joules returns the energy between two moments, by linear interpolation between the readings.
func (l Log) Joules(from, to time.Time) (joules float64, err error) {
	const layout = "2006-01-02 15:04:05 MST"
	if len(l) == 0 || from.Before(l[0].Time) || to.After(l[len(l)-1].Time) {
		covered := "is empty"
		if len(l) > 0 {
			first, last := l[0].Time.Local(), l[len(l)-1].Time.Local()
			covered = fmt.Sprintf("runs from %s to %s", first.Format(layout), last.Format(layout))
		}
		return 0, fmt.Errorf("a sample was taken at %s, but the log %s; "+
			"check the meter's clock, and set TZ to its time zone", from.Local().Format(layout), covered)
	}
	next, _ := slices.BinarySearchFunc(l, from, func(r Reading, t time.Time) int { return r.Time.Compare(t) })
	for next = max(next, 1); next < len(l) && l[next-1].Time.Before(to); next++ {
		a, b := l[next-1], l[next]
		gap := b.Time.Sub(a.Time).Seconds()
		start, end := max(from.Sub(a.Time).Seconds(), 0), min(to.Sub(a.Time).Seconds(), gap)
		if end <= start {
			continue
		}
		if gap > to.Sub(from).Seconds()/2 {
			return 0, fmt.Errorf("the log has no reading for %.3g s after %s, which is over half a sample; "+
				"log more often, include seconds in the times, or raise --energy-time",
				gap, a.Time.Local().Format(layout))
		}
		joules += (end - start) * (a.Watts + (b.Watts-a.Watts)*(start+end)/2/gap)
	}
	return joules, nil
}
