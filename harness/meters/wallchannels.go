package meters

// This file turns the rows of a log into one series. It sums the channels that a column names,
// and refuses rows that may be several channels with no such column.

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"time"
)

var (
	channelColumn = regexp.MustCompile(`(?i)^(outlet|channel|ch|port|socket|plug|psu|supply|circuit|phase|kanal)` +
		`[ _-]*(id|name|label|number|no\.?|nr\.?|index|#)?$`)
	totalChannel     = regexp.MustCompile(`(?i)(^|[^a-z])(totals?|sum|summe|all|overall|gesamt)($|[^a-z])|^Σ`)
	statisticChannel = regexp.MustCompile(`(?i)^(average|avg|mean|min|minimum|max|maximum|peak)\W*$`)
)

// nameTheChannels is the advice for rows that may be of several channels.
const nameTheChannels = `if the rows are of several outlets or channels, add a column "outlet" that names them`

// An entry is a reading with the row that it came from.
type entry struct {
	Reading
	*row
}

// A channel is the entries of one outlet or phase, or of a whole log that names none.
type channel struct {
	name    string
	entries []entry
}

// combine returns the power of the whole machine. The entries are in the order of the file.
func (s *sheet) combine(entries []entry) (Log, error) {
	channels, err := s.channels(entries)
	if err != nil {
		return nil, err
	}
	logs := make([]Log, len(channels))
	for i, c := range channels {
		logs[i], err = s.series(c.entries)
		if err != nil {
			return nil, err
		}
	}
	if len(logs) == 1 {
		return logs[0], nil
	}
	return s.sum(channels, logs)
}

// channels groups the entries by their channel. If the meter gives a total, that is the only one returned.
func (s *sheet) channels(entries []entry) ([]channel, error) {
	column := s.channelColumn(entries)
	if column < 0 {
		return []channel{{entries: entries}}, nil
	}
	byName := map[string][]entry{}
	for _, e := range entries {
		byName[e.cell(column)] = append(byName[e.cell(column)], e)
	}
	var parts, totals []channel
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		c := channel{name, byName[name]}
		isTotal := totalChannel.MatchString(name)
		switch {
		case statisticChannel.MatchString(name), isTotal && len(c.entries) == 1: // a summary, and no reading
		case isTotal:
			totals = append(totals, c)
		case name == "":
			return nil, fmt.Errorf(`line %d names no outlet or channel in the column %q; name one, or "total"`,
				c.entries[0].line, s.header[column])
		default:
			parts = append(parts, c)
		}
	}
	switch {
	case len(totals) > 1:
		return nil, fmt.Errorf("line %d: both the channels %q and %q may be the total; remove the rows of one",
			totals[1].entries[0].line, totals[0].name, totals[1].name)
	case len(totals) == 1:
		return totals, nil
	case len(parts) == 0:
		return nil, fmt.Errorf("line %d: the column %q names only summaries; export the readings of each outlet",
			entries[0].line, s.header[column])
	}
	return parts, nil
}

// channelColumn returns the first column that is headed as a channel's and has several values, or -1.
func (s *sheet) channelColumn(entries []entry) int {
	for column, name := range s.names {
		differs := func(e entry) bool { return e.cell(column) != entries[0].cell(column) }
		if channelColumn.MatchString(name) && slices.ContainsFunc(entries, differs) {
			return column
		}
	}
	return -1
}

// sum adds channels up over the time that all of them cover. It makes a reading whenever every channel
// has been read anew, so that a gap in one channel is a gap in the sum.
func (s *sheet) sum(channels []channel, logs []Log) (Log, error) {
	from, to := logs[0][0].Time, logs[0][len(logs[0])-1].Time
	first, last := from, to
	for _, l := range logs {
		start, end := l[0].Time, l[len(l)-1].Time
		from, to = later(from, start), earlier(to, end)
		first, last = earlier(first, start), later(last, end)
	}
	var total Log
	shares := make([]float64, len(logs)) // each channel's part of the sum of all readings
	for now := from; !now.After(to); {
		reading, next := Reading{Time: now}, now
		for i, l := range logs {
			watts, nextReading := l.at(now)
			reading.Watts += watts
			shares[i] += watts
			next = later(next, nextReading)
		}
		total = append(total, reading)
		if now.Equal(to) {
			break
		}
		now = earlier(next, to)
	}
	for i, l := range logs {
		// The first and the last round of readings are spread over a little time, which is no fault.
		round := 2 * to.Sub(from) / time.Duration(max(len(total)-1, 1))
		start, end := l[0].Time, l[len(l)-1].Time
		late := start.Sub(first) > round && s.matters(first, start)
		early := last.Sub(end) > round && s.matters(end, last)
		if late || early || len(total) < 2 {
			return nil, fmt.Errorf("line %d: the channels do not cover the same time, so %q cannot be added to the "+
				"others; log every outlet throughout the run and spell its name one way, "+
				"or remove those that do not feed the machine",
				channels[i].entries[0].line, channels[i].name)
		}
	}
	return total, refuseHiddenTotal(channels, shares)
}

// refuseHiddenTotal fails if one channel draws as much as two or more others together, like a power strip's inlet.
func refuseHiddenTotal(channels []channel, shares []float64) error {
	var all float64
	var drawing int
	for _, share := range shares {
		all += share
		if share > 0 {
			drawing++
		}
	}
	for i, share := range shares {
		if drawing > 2 && math.Abs(2*share-all) < 0.03*share {
			return fmt.Errorf(`line %d: the channel %q draws what the others do together; rename it "total" if it `+
				"is their total, and otherwise sum the outlets into one row per time",
				channels[i].entries[0].line, channels[i].name)
		}
	}
	return nil
}

// at returns the power at a moment within the log, and the time of the first reading after it, if any.
func (l Log) at(t time.Time) (watts float64, next time.Time) {
	i, exact := slices.BinarySearchFunc(l, t, func(r Reading, t time.Time) int { return r.Time.Compare(t) })
	if exact {
		for i+1 < len(l) && l[i+1].Time.Equal(t) {
			i++
		}
		return l[i].Watts, l[min(i+1, len(l)-1)].Time
	}
	a, b := l[i-1], l[i]
	return a.Watts + (b.Watts-a.Watts)*t.Sub(a.Time).Seconds()/b.Time.Sub(a.Time).Seconds(), b.Time
}

func earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
