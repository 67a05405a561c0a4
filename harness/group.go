package harness

import (
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"github.com/gompbench/gompbench/harness/internal/process"
	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// A group is the cases that are sampled in turn: all those of a call, or as many as fit in memory.
type group struct {
	harness  *Harness
	sampling Sampling
	meter    meters.Meter
	lean     bool    // its workers hold no buffers between samples
	room     float64 // the bytes of memory that its workers may take
	id       string
	trials   []*trial

	lanes          int           // how many workers may start at once
	process, round int           // the latest of each, counted from 1
	startTime      time.Duration // that starting and loading took lately, per worker
}

func (h *Harness) newGroup(s Sampling, meter meters.Meter, lean bool) *group {
	const idLength = 12
	return &group{harness: h, sampling: s, meter: meter, lean: lean, id: rand.Text()[:idLength]}
}

// admit prepares as many of the cases as have room. A codec's memory shows only once it
// has run, so half of the room is kept for the next one.
func (g *group) admit(cases []Case, room float64) {
	g.room = room
	var held, largest float64
	for _, c := range cases {
		if held > room/2 || held+2*largest > room || len(g.trials) == process.MostWorkers() {
			break
		}
		t := &trial{Case: c, record: newRecord(c)}
		g.prepare(t)
		if len(g.trials) > 0 && (errors.Is(t.err, process.ErrKilled) || errors.Is(t.err, process.ErrNoRoom)) {
			t.stop()
			break // it may fit alone
		}
		g.trials = append(g.trials, t)
		held += float64(t.resident)
		largest = max(largest, float64(t.record.PeakMemory)+footprint(c))
		g.harness.step(preparingSteps * g.sampling.step())
	}
	g.lanes = int(max(1, min(float64(ThisMachine().Cores), (room-held)/max(largest, 1))))
}

// sampleAsPlanned runs the planned processes. The first is that of the workers which prepared the cases.
func (g *group) sampleAsPlanned() {
	s := g.sampling
	for number := 1; number <= max(1, s.processes(compressing), s.processes(decompressing)); number++ {
		planned := s.planned(number)
		for _, t := range g.trials {
			for _, d := range directions {
				t.due[d] = planned[d]
				if t.isSpared(d, s) {
					t.due[d] = 0
				}
			}
		}
		g.runProcess(planned, s.step())
	}
}

// runProcess gives each trial with samples due a worker, takes the samples in turn, and stops the
// workers. Each turn of the rounds counts as step in the progress.
func (g *group) runProcess(rounds quota, step float64) {
	g.process++
	g.startWorkers()
	for i := range max(rounds[compressing], rounds[decompressing]) {
		g.round++
		// One direction at a time, so that the samples which are paired lie close together.
		for _, d := range directions {
			for turn := range g.trials {
				t := g.trials[(turn+g.round-1)%len(g.trials)] // no case always goes first
				if i < t.samplesDue(d, g.sampling) {
					t.sample(d, g.meter, g.process, g.round)
				}
				if i < rounds[d] && step > 0 {
					g.harness.step(step)
				}
			}
		}
	}
	var stopping sync.WaitGroup
	for _, t := range g.trials {
		stopping.Go(t.stop)
	}
	stopping.Wait()
}

// startWorkers starts and loads the workers that are lacking, several at once. Those that use a
// device go one by one, because it may serve only one process at a time.
func (g *group) startWorkers() {
	var onCPU, onDevice []*trial
	for _, t := range g.trials {
		switch {
		case t.worker != nil || t.samplesDue(compressing, g.sampling)+t.samplesDue(decompressing, g.sampling) == 0:
		case t.onDevice(compressing) || t.onDevice(decompressing):
			onDevice = append(onDevice, t)
		default:
			onCPU = append(onCPU, t)
		}
	}
	start := time.Now()
	var starting sync.WaitGroup
	lanes := make(chan struct{}, g.lanes)
	for _, t := range onCPU {
		lanes <- struct{}{}
		starting.Go(func() {
			g.restart(t)
			<-lanes
		})
	}
	starting.Wait()
	for _, t := range onDevice {
		g.restart(t)
	}
	if started := len(onCPU) + len(onDevice); started > 0 {
		g.startTime = time.Since(start) / time.Duration(started)
	}
}

// records returns the outcome of each trial so far.
func (g *group) records() []results.Record {
	records := make([]results.Record, len(g.trials))
	for i, t := range g.trials {
		records[i] = t.outcome(g.meter)
		if g.round > 0 {
			records[i].Group = g.id
		}
	}
	return records
}
