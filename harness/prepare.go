package harness

import (
	"cmp"
	"math"
	"time"

	"github.com/gompbench/gompbench/harness/internal/protocol"
	"github.com/gompbench/gompbench/harness/internal/warnings"
)

// blocksPerThread is the least number of blocks per thread in a sample. Threads are idle while the last block
// finishes, and with 32 blocks each that wait is at most about 3% of the sample.
const blocksPerThread = 32

// prepare starts a trial's first worker, and does the work that is needed only once. It makes or reuses the
// compressed stream, counts on the simulated warp if asked, and finds the number of passes in a sample.
func (g *group) prepare(t *trial) {
	h, s := g.harness, g.sampling
	// Compression is not timed, or is timed on the whole input, or may be timed on a prefix if it turns out slow.
	timesCompression := s.CompressSamples > 0 && !t.DecodeOnly
	mayTimePrefix := timesCompression && s.CompressTime > 0 && !t.onDevice(compressing)
	// Where the whole input is always timed, compressing the stream doubles as the warm-up.
	needsOwnStream := timesCompression && !mayTimePrefix

	// A stream is reused if possible. To time only a prefix, we also need to know how long the stream took to make.
	key := streamKey{t.Input.Path, t.Spec.Traits().Stream}
	known, found := h.streams[key]
	shared := found && !needsOwnStream && (!mayTimePrefix || known.threadSeconds > 0)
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
		saved := t.call(protocol.Request{Op: protocol.Save, AllCores: !needsOwnStream && !g.reloadsBuffers})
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
	if mayTimePrefix {
		passSeconds = t.limitCompression(s.CompressTime)
	}
	if timesCompression {
		t.watchThreads(compressing)
		t.passes[compressing] = 1
		if t.timedBlocks == 0 { // a prefix was cut to fit one pass, and needs no calibration
			t.calibrate(compressing, s.SampleTime, passSeconds)
		}
	}
	t.watchThreads(decompressing)
	g.fill(t, link.Capacity)
	target := s.SampleTime
	if s.Samples == 0 {
		target = 0 // a single run, which verifies the stream
	}
	t.calibrate(decompressing, target, 0)
	if t.record.WholeProcess && s.Samples > 0 {
		probed := t.call(protocol.Request{Op: protocol.Probe})
		t.record.PeakMemory, t.startSeconds, t.peakIsInflated = probed.PeakMemory, probed.StartSeconds, false
	}
}

// open starts a worker, has it make the codec's contexts, and checks that it loaded the codec that the record names.
func (g *group) open(t *trial) {
	t.worker, t.err = g.harness.pool.Start()
	opened := t.call(protocol.Request{Op: protocol.Open, Setup: &protocol.Setup{
		Spec:           t.Spec.String(),
		Plugins:        g.harness.pluginsFor(t.Spec),
		Command:        t.Spec.Adapter().Command(),
		Threads:        t.Threads,
		ReloadsBuffers: g.reloadsBuffers,
		Input:          t.Input.Path,
		Size:           t.Input.Dataset.Size,
		Files:          t.Files,
		Stream:         t.stream.path,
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
		if (!g.reloadsBuffers || t.isRepeated(d)) && t.samplesDue(d, g.sampling) > 0 {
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

// fractionalBlocks returns the size of the input in blocks, of which the last may be a fraction.
func (c Case) fractionalBlocks() float64 {
	if len(c.Files) > 0 || c.Spec.Adapter().Command() != nil && c.blocks() == 1 {
		return float64(c.blocks())
	}
	return float64(c.Input.Dataset.Size) / float64(c.Spec.Traits().Block)
}

// limitCompression returns an estimate of the seconds that compressing the whole input takes. If that exceeds the
// limit, it tells the worker to time compression on only as many of the first blocks as fit in the limit.
func (t *trial) limitCompression(limit time.Duration) (passSeconds float64) {
	if t.err != nil {
		return 0
	}
	parallel := float64(min(int64(t.Threads), int64(ThisMachine().Cores), t.blocks()))
	passSeconds = t.stream.threadSeconds / parallel
	if passSeconds <= limit.Seconds() {
		return passSeconds
	}
	blocks := blocksInShare(limit.Seconds()/passSeconds, t.fractionalBlocks(), t.Threads)
	if int64(blocks) < t.blocks() {
		t.timedBlocks = blocks
		for _, size := range protocol.Blocks(t.Input.Dataset.Size, t.Files, t.Spec.Traits().Block)[:blocks] {
			t.timedSize += int64(size)
		}
		t.call(protocol.Request{Op: protocol.Limit, Blocks: blocks})
	}
	return passSeconds
}

// blocksInShare returns the number of blocks in a share of the input, rounded down to a multiple of the threads.
// It is at least one block per thread.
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

// calibrate sets the number of passes in a sample, so that a sample takes about target. passSeconds is the time of
// one pass if that is known, and otherwise 0. The samples that it takes also warm the codec up, and are not kept.
//
// It times a sample and scales the passes by target over that time, by at most 100 in one step. A very short sample
// gives a poor estimate, so it repeats until one takes over an eighth of the target. If a pass is known to take over
// four times the target, nothing is run. With several threads it then adds passes to keep them all busy.
func (t *trial) calibrate(d protocol.Direction, target time.Duration, passSeconds float64) {
	t.passes[d] = 1
	for t.err == nil && passSeconds <= 4*target.Seconds() {
		s := t.run(d, nil, false)
		shortfall := target.Seconds() / max(s.Seconds, 1e-9)
		t.passes[d] = int(math.Ceil(min(float64(s.Passes)*min(shortfall, 100), 1<<30)))
		if shortfall < 8 || s.Passes >= 1<<30 {
			break
		}
	}
	if t.err == nil && t.Threads > 1 && target >= warnings.SeriousSample && !t.onDevice(d) {
		least := int((blocksPerThread*int64(t.Threads)-1)/t.blocks() + 1)
		if (d == compressing || t.record.WholeProcess) && least > 2*t.passes[d] {
			least = evenPasses(t.fractionalBlocks(), t.Threads, least)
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
