package harness

import (
	"cmp"
	"math"
	"time"

	"github.com/gompbench/gompbench/harness/internal/protocol"
	"github.com/gompbench/gompbench/harness/internal/warnings"
)

// blocksPerThread is so many that the wait for a sample's last block is about 3% of it at most.
const blocksPerThread = 32

// prepare starts a trial's first worker, and does all that is needed only once: it gets the
// compressed stream, counts, and finds how much work makes a sample.
func (g *group) prepare(t *trial) {
	h, s := g.harness, g.sampling
	timesCompression := s.CompressSamples > 0 && !t.DecodeOnly
	mayTimePart := timesCompression && s.CompressTime > 0 && !t.onDevice(compressing)
	// Where the whole input is always timed, compressing the stream doubles as the warm-up.
	needsOwnStream := timesCompression && !mayTimePart

	key := streamKey{t.Input.Path, t.Spec.Traits().Stream}
	known, found := h.streams[key]
	shared := found && !needsOwnStream && (!mayTimePart || known.threadSeconds > 0)
	t.stream = known
	if !shared {
		t.stream = h.newStream()
	}
	g.open(t)
	var link protocol.Reply
	if d := t.record.Device; d != nil {
		link = t.call(protocol.Request{Op: protocol.Link})
		d.LinkIn, d.LinkOut, t.record.Kernel = link.LinkIn, link.LinkOut, cmp.Or(link.Kernel, t.record.Kernel)
	}
	var passSeconds float64
	if !shared {
		saved := t.call(protocol.Request{Op: protocol.Save, AllCores: !needsOwnStream && !g.lean})
		if t.err != nil {
			return
		}
		t.stream.partSizes, passSeconds = saved.PartSizes, saved.Sample.Seconds
		t.stream.threadSeconds = passSeconds * float64(saved.Threads)
		t.peakIsInflated = timesCompression && saved.Threads > t.Threads
		h.keep(key, t.stream)
	}
	if t.Count {
		counted := t.call(protocol.Request{Op: protocol.Count})
		t.record.Counts, t.partCounts = counted.Counts, counted.PartCounts
	}
	if mayTimePart {
		passSeconds = t.limitCompression(s.CompressTime)
	}
	if timesCompression {
		t.watchThreads(compressing)
		t.passes[compressing] = 1
		if t.timedBlocks == 0 {
			t.calibrate(compressing, s.SampleTime, passSeconds)
		}
	}
	t.watchThreads(decompressing)
	g.fill(t, link.Capacity)
	t.calibrate(decompressing, s.SampleTime*time.Duration(min(s.Samples, 1)), 0)
	if t.record.WholeProcess && s.Samples > 0 {
		probed := t.call(protocol.Request{Op: protocol.Probe})
		t.record.PeakMemory, t.startSeconds, t.peakIsInflated = probed.PeakMemory, probed.StartSeconds, false
	}
}

// open starts a worker for a trial, and has it make the codec's contexts.
func (g *group) open(t *trial) {
	t.worker, t.err = g.harness.pool.Start()
	opened := t.call(protocol.Request{Op: protocol.Open, Setup: &protocol.Setup{
		Spec: t.Spec.String(), Plugins: g.harness.pluginsFor(t.Spec), Threads: t.Threads, Lean: g.lean,
		Input: t.Input.Path, Size: t.Input.Dataset.Size, Files: t.Files, Stream: t.stream.path,
		Command: t.Spec.Adapter().Command(),
	}})
	for path, sum := range t.Spec.Files() {
		if t.err == nil && opened.Files[path] != sum {
			t.err = changedError(path)
		}
	}
	if a := t.Spec.Adapter(); t.err == nil && opened.Identity != protocol.Identity(a) {
		t.err = changedError(cmp.Or(a.Plugin(), "the library of "+a.Name))
	}
}

// restart gives a prepared trial a fresh worker, which loads only the directions that are due.
func (g *group) restart(t *trial) {
	g.open(t)
	if t.timedBlocks > 0 {
		t.call(protocol.Request{Op: protocol.Limit, Blocks: t.timedBlocks})
	}
	for _, d := range directions {
		if (!g.lean || t.isRepeated(d)) && t.samplesDue(d, g.sampling) > 0 {
			t.call(protocol.Request{Op: protocol.Load, Direction: d})
		}
	}
	if t.isRepeated(decompressing) { // only now, because one copy is enough to warm up on
		t.call(protocol.Request{Op: protocol.Repeat, Copies: t.record.Copies()})
	}
}

func (c Case) blocks() int64 {
	return protocol.CountBlocks(c.Input.Dataset.Size, c.Files, c.Spec.Traits().Block)
}

// work returns the size of the input in blocks, of which the last may be a fraction.
func (c Case) work() float64 {
	if len(c.Files) > 0 || c.Spec.Adapter().Command() != nil && c.blocks() == 1 {
		return float64(c.blocks())
	}
	return float64(c.Input.Dataset.Size) / float64(c.Spec.Traits().Block)
}

// limitCompression estimates the seconds of a pass over the whole input, and returns them. If they
// pass the limit, it has compression timed on as many of the first blocks as fit.
func (t *trial) limitCompression(limit time.Duration) (passSeconds float64) {
	if t.err != nil {
		return 0
	}
	parallel := float64(min(int64(t.Threads), int64(ThisMachine().Cores), t.blocks()))
	passSeconds = t.stream.threadSeconds / parallel
	if passSeconds <= limit.Seconds() {
		return passSeconds
	}
	blocks := blocksInShare(limit.Seconds()/passSeconds, t.work(), t.Threads)
	if int64(blocks) < t.blocks() {
		t.timedBlocks = blocks
		for _, size := range protocol.Blocks(t.Input.Dataset.Size, t.Files, t.Spec.Traits().Block)[:blocks] {
			t.timedSize += int64(size)
		}
		t.call(protocol.Request{Op: protocol.Limit, Blocks: blocks})
	}
	return passSeconds
}

// blocksInShare returns the most blocks within a share of the input that give each thread as many,
// but at least one per thread.
func blocksInShare(share, inputBlocks float64, threads int) int {
	return max(int(share*inputBlocks)/threads, 1) * threads
}

// watchThreads finds out whether an added codec has threads of its own. The built-in ones have none,
// and those of a program show in its CPU time.
func (t *trial) watchThreads(d protocol.Direction) {
	if t.Spec.Adapter().Added() && !t.record.WholeProcess && t.record.Device == nil && !t.onDevice(d) {
		watched := t.call(protocol.Request{Op: protocol.Watch, Direction: d})
		t.record.HiddenThreads = t.record.HiddenThreads || watched.HiddenThreads
	}
}

// calibrate warms up, and raises the passes until they take about the time of a sample.
// That needs no run if one pass is already known to take far longer.
func (t *trial) calibrate(d protocol.Direction, target time.Duration, passSeconds float64) {
	t.passes[d] = 1
	for t.err == nil && passSeconds <= 4*target.Seconds() {
		s := t.run(d, nil, false)
		short := target.Seconds() / max(s.Seconds, 1e-9)
		t.passes[d] = int(math.Ceil(min(float64(s.Passes)*min(short, 100), 1<<30)))
		if short < 8 || s.Passes >= 1<<30 {
			break
		}
	}
	if t.err == nil && t.Threads > 1 && target >= warnings.SeriousSample && !t.onDevice(d) {
		least := int((blocksPerThread*int64(t.Threads)-1)/t.blocks() + 1)
		if (d == compressing || t.record.WholeProcess) && least > 2*t.passes[d] {
			least = evenPasses(t.work(), t.Threads, least)
		}
		t.passes[d] = max(t.passes[d], least)
		if t.record.WholeProcess && t.blocks() == 1 { // so that no thread is idle during the last calls
			t.passes[d] = (t.passes[d] + t.Threads - 1) / t.Threads * t.Threads
		}
	}
}

// evenPasses returns the fewest passes, up to most, whose blocks keep the threads 94% busy.
// It is for compressors so slow that blocksPerThread would take seconds.
func evenPasses(blocks float64, threads, most int) int {
	for passes := 1; passes < most; passes++ {
		if share := blocks * float64(passes) / float64(threads); share >= 0.94*math.Ceil(share) {
			return passes
		}
	}
	return most
}
