package harness

import (
	"slices"
	"time"

	"github.com/gompbench/gompbench/internal/base/stats"
	"github.com/gompbench/gompbench/results"
)

// A Goal says when cases have enough samples. The zero Goal asks for no more than the planned ones.
type Goal struct {
	// Limit bounds the time of the whole call, but never cuts the planned samples short.
	// Cases that are measured in batches share it in proportion to their number.
	Limit time.Duration
	// Extra, if set, takes the place of Limit, and is counted from the end of the planned samples.
	Extra time.Duration
	// Unmet is given the records so far of the cases that are sampled in turn. It returns the
	// indexes of those that need more samples, in each direction. For a quotient it must name
	// both cases, because only samples of the same round are paired.
	Unmet func(records []results.Record) (compress, decompress []int)
	// Confirm samples on even if the planned samples meet the goal, until later looks agree.
	// A goal that is about the width of an interval needs that, or luck would often meet it.
	Confirm bool
}

// sampleUntil runs further processes until the goal is met, or the next would pass the deadline.
func (g *group) sampleUntil(goal Goal, deadline time.Time) {
	if goal.Unmet == nil {
		return
	}
	for _, t := range g.trials {
		t.stoppers = [2]stats.Stopper{{Confirm: goal.Confirm}, {Confirm: goal.Confirm}}
	}
	rounds := g.sampling.planned(1)
	for {
		g.look(goal, rounds)
		for next := stats.NextLook(g.process); g.process < next; {
			length, needed := g.nextProcessTime()
			if !needed || time.Until(deadline) < length {
				return
			}
			g.runProcess(rounds, 0)
		}
	}
}

// look asks the goal what is unmet, and sets the samples that are due in each process until the next look.
func (g *group) look(goal Goal, rounds quota) {
	var unmet [2][]int
	unmet[compressing], unmet[decompressing] = goal.Unmet(g.records())
	for i, t := range g.trials {
		for _, d := range directions {
			t.due[d] = rounds[d]
			if t.stoppers[d].Done(g.process, !slices.Contains(unmet[d], i)) {
				t.due[d] = 0
			}
		}
	}
}

// nextProcessTime estimates the time of the next process, and reports whether any sample is due in it.
func (g *group) nextProcessTime() (length time.Duration, needed bool) {
	for _, t := range g.trials {
		samples := 0
		for _, d := range directions {
			due := t.samplesDue(d, g.sampling)
			samples += due
			length += time.Duration(due) * t.turnTime[d]
		}
		if samples > 0 {
			length += g.startTime
			needed = true
		}
	}
	return length, needed
}
