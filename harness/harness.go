// Package harness times and verifies codecs. It knows no figure and no particular codec.
// docs/measuring.md gives its rules.
//
// Each case runs in a worker process of its own, which is this same program: a main
// function, or a TestMain, that uses the package must first call [ServeIfWorker].
package harness

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/harness/meters"
	"github.com/gompbench/gompbench/results"
)

// An Input is the first Dataset.Size bytes of a file.
type Input struct {
	Dataset results.Dataset
	Path    string
}

// A Case is one codec on one input.
type Case struct {
	Input   Input
	Spec    codecs.Spec
	Threads int
	Count   bool // also count the work of the paper's warp
	// DecodeOnly leaves compression untimed, whatever the sampling says.
	DecodeOnly bool
}

// Sampling says how cases are timed.
type Sampling struct {
	Samples         int // of decompression; with 0 the case is only verified
	CompressSamples int // with 0, compression is not timed, and cases share it
	SampleTime      time.Duration
	// Thrifty takes fewer samples of a case whose samples cannot be made as short as SampleTime.
	Thrifty bool
}

// A Harness measures cases. Only Dir must be set.
type Harness struct {
	Dir     string   // for compressed streams
	Plugins []string // for the workers to load
	// Timeout is how long a codec may take over one block. 0 means a minute.
	Timeout time.Duration
	// Step, if set, is told of each piece of work as a fraction of one case.
	Step func(fraction float64)
	// Warn, if set, is told the warnings of the workers.
	Warn func(string)

	streams map[streamKey]stream
	files   int
	workers []*process
	memory  float64 // in place of what is available, for tests
}

type streamKey struct{ input, stream string }

// A stream is an input as a codec compressed it, kept in a file.
type stream struct {
	path string
	size int64
}

// Measure measures cases that are to be compared. Their samples are taken in turn, so that
// a change in the machine's speed falls on all alike. A case that fails has the reason
// in its record, and the others go on. meter may be nil.
func (h *Harness) Measure(cases []Case, s Sampling, meter meters.Meter) (records []results.Record) {
	room := cmp.Or(h.memory, availableMemory())
	lean := !allFit(cases, room)
	for len(records) < len(cases) {
		rest := cases[len(records):]
		files := watchFiles(rest)
		trials := h.prepareBatch(rest, s, lean, room)
		if len(records) == 0 && len(trials) < len(cases) && h.Warn != nil {
			h.Warn("the codecs do not fit in memory together, so they are measured in batches, and their samples are not all taken in turn")
		}
		h.sampleInTurn(trials, s, meter)
		for _, t := range trials {
			if err := files.changed(t); err != nil {
				t.err = err
				defer h.Forget(t.Input) // its streams may be of other bytes
			}
			records = append(records, t.finish(meter))
		}
	}
	return records
}

// share is the part of a case that one sample is. Preparing it counts as three.
func (s Sampling) share() float64 { return 1 / float64(3+s.Samples+s.CompressSamples) }

// prepareBatch prepares as many of the cases as have room. A codec's memory shows only once it
// has run, so half of the room is kept for the next one.
func (h *Harness) prepareBatch(cases []Case, s Sampling, lean bool, room float64) (trials []*trial) {
	var held, largest float64
	for _, c := range cases {
		if held > room/2 || held+2*largest > room {
			break
		}
		t := &trial{Case: c, record: newRecord(c)}
		if t.err = h.prepare(t, s, lean); errors.Is(t.err, errKilled) && held > 0 {
			break // it may fit alone
		}
		trials = append(trials, t)
		held, largest = held+float64(t.resident), max(largest, float64(t.record.PeakMemory)+footprint(c))
		h.step(3 * s.share())
	}
	return trials
}

func (h *Harness) sampleInTurn(trials []*trial, s Sampling, meter meters.Meter) {
	for round := range max(s.Samples, s.CompressSamples) {
		for i := range trials {
			t := trials[(i+round)%len(trials)] // no case always follows the same one
			if round < s.CompressSamples {
				t.sampleIfDue(compressing, round, s, nil)
				h.step(s.share())
			}
			if round < s.Samples {
				t.sampleIfDue(decompressing, round, s, meter)
				h.step(s.share())
			}
		}
	}
}

func (h *Harness) step(fraction float64) {
	if h.Step != nil {
		h.Step(fraction)
	}
}

// prepare starts the worker, gets the compressed stream, and finds how many passes make a sample.
func (h *Harness) prepare(t *trial, s Sampling, lean bool) (err error) {
	if t.worker, err = h.start(); err != nil {
		return err
	}
	if t.DecodeOnly {
		s.CompressSamples = 0
	}
	key := streamKey{t.Input.Path, t.Spec.Traits().Stream}
	known, shared := h.streams[key]
	if t.stream = known; !shared || s.CompressSamples > 0 {
		h.files++
		t.stream, shared = stream{path: filepath.Join(h.Dir, fmt.Sprint("stream", h.files))}, false
	}
	opened, err := t.worker.call(request{Op: opOpen, Setup: &setup{
		Spec: t.Spec.String(), Plugins: h.pluginsFor(t.Spec), Input: t.Input.Path, Size: t.Input.Dataset.Size, Stream: t.stream.path, Threads: t.Threads, Lean: lean,
	}})
	if err != nil {
		return err
	}
	if a := t.Spec.Adapter(); opened.Identity != identity(a) {
		return changedError(cmp.Or(a.Plugin(), "the library of "+a.Name))
	}
	if d := t.record.Device; d != nil {
		link, err := t.worker.call(request{Op: opLink})
		if err != nil {
			return err
		}
		d.LinkIn, d.LinkOut, t.record.Kernel = link.LinkIn, link.LinkOut, link.Kernel
	}
	var first results.Sample
	if !shared {
		saved, err := t.worker.call(request{Op: opSave, AllCores: s.CompressSamples == 0 && !lean})
		if err != nil {
			return err
		}
		t.stream.size, first = saved.Size, saved.Sample
		h.keep(key, t.stream)
	}
	if t.Count {
		counted, err := t.worker.call(request{Op: opCount})
		if t.record.Counts = counted.Counts; err != nil {
			return err
		}
	}
	if s.CompressSamples > 0 {
		t.watchThreads(compressing)
		t.calibrate(compressing, s.SampleTime, first)
	}
	t.watchThreads(decompressing)
	t.calibrate(decompressing, s.SampleTime*time.Duration(min(s.Samples, 1)), results.Sample{})
	return t.err
}

// pluginsFor returns the plug-ins that a case can need, so that no other can spoil it.
func (h *Harness) pluginsFor(spec codecs.Spec) []string {
	switch a := spec.Adapter(); {
	case a.Plugin() != "":
		return []string{a.Plugin()}
	case a.Added():
		return h.Plugins
	}
	return nil
}

func (h *Harness) keep(key streamKey, s stream) {
	if h.streams == nil {
		h.streams = map[streamKey]stream{}
	}
	if _, taken := h.streams[key]; taken {
		key.stream += s.path // still in use, and to be forgotten with its input
	}
	h.streams[key] = s
}

// Forget deletes the compressed streams of an input that no later case needs.
func (h *Harness) Forget(input Input) {
	for key, s := range h.streams {
		if key.input == input.Path {
			_ = os.Remove(s.path) // the folder goes in the end
			delete(h.streams, key)
		}
	}
}

// Check runs one check of the conformance kit in a worker, on blocks of up to limit bytes.
func (h *Harness) Check(spec codecs.Spec, check string, limit int) error {
	worker, err := h.start()
	if err != nil {
		return err
	}
	defer worker.stop()
	_, err = worker.call(request{Op: opCheck, Check: check, Setup: &setup{Spec: spec.String(), Plugins: h.pluginsFor(spec), Size: int64(limit)}})
	return err
}
