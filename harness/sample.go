package harness

import (
	"bytes"
	"fmt"
	"os"
	"slices"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/results"
)

func (l *workload) job(d direction) job {
	if d == compressing {
		return func(c codecs.Codec, block, place int) error {
			dst := l.out[place]
			n, err := c.Compress(dst[:len(dst):len(dst)], l.in[block])
			if err == nil && (n < 0 || n > len(dst)) {
				err = fmt.Errorf("it returned the length %d for a buffer of %d", n, len(dst))
			}
			l.lengths[place] = n
			return inBlock("compressing", block, err)
		}
	}
	return func(c codecs.Codec, block, place int) error {
		return decompress(c.Decompress, l.out[place], l.in[block], block)
	}
}

func decompress(method func(dst, src []byte) (int, error), dst, src []byte, block int) error {
	n, err := method(dst, src)
	if err == nil && n != len(dst) {
		err = fmt.Errorf("wrong length: %d, not %d", n, len(dst))
	}
	return inBlock("decompressing", block, err)
}

func inBlock(doing string, block int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s block %d: %w", doing, block, err)
}

// ready brings the case to where a sample can start.
func (w *worker) ready(d direction, passes int) error {
	l, err := w.load(d)
	if err != nil {
		return err
	}
	// Other cases have run since. A short pass is repeated to get the caches back.
	if passes > 2 && !w.onDevice(d) {
		if _, err := l.queue.run(w.contexts[:w.Threads], 1, l.job(d)); err != nil {
			return err
		}
	}
	for _, block := range l.out {
		scramble(block)
	}
	if w.onDevice(d) {
		return w.stage(d)
	}
	return nil
}

// run is the timed work.
func (w *worker) run(d direction, passes int) (s results.Sample, err error) {
	l := w.work[d]
	if w.onDevice(d) {
		return w.runOnDevice(passes)
	}
	before := heapTaken()
	s, err = l.queue.run(w.contexts[:w.Threads], max(passes, len(l.out)/len(l.in)), l.job(d)) // every copy is verified
	if taken := heapTaken() - before; taken > ownAllocation+int64(w.Threads)<<10 {
		s.Allocated = taken
	}
	return s, err
}

// verify holds all that the last run wrote against the input.
func (w *worker) verify(d direction) error {
	l := w.work[d]
	written := len(l.out)
	if w.onDevice(d) {
		if err := w.staged.finish(); err != nil {
			return err
		}
		written = len(l.in)
	}
	if d == decompressing {
		for pass := range slices.Chunk(l.out[:written], len(l.in)) {
			if err := w.compareWithInput(pass); err != nil {
				return err
			}
		}
		return nil
	}
	slack := w.spec.Adapter().Slack
	for place, n := range l.lengths[:written] {
		block := place % len(l.in)
		size := len(l.in[block])
		restored := l.scratch[: size : size+slack]
		scramble(restored)
		if err := decompress(w.contexts[0].Decompress, restored, l.out[place][:n], block); err != nil {
			return err
		}
		if err := sameBytes(restored, l.in[block], int64(block)*int64(w.sizes[0])); err != nil {
			return err
		}
		w.progress.Add(1)
	}
	return nil
}

// compareWithInput reads the input from its file, where the codec cannot have changed it.
func (w *worker) compareWithInput(blocks [][]byte) error {
	f, err := os.Open(w.Input)
	if err != nil {
		return err
	}
	defer f.Close()
	w.reader.Reset(f)
	var offset int64
	for _, block := range blocks {
		for piece := range slices.Chunk(block, w.reader.Size()) {
			want, err := w.reader.Peek(len(piece))
			if err != nil {
				return fmt.Errorf("reading %s: %w", w.Input, err)
			}
			if err := sameBytes(piece, want, offset); err != nil {
				return err
			}
			_, _ = w.reader.Discard(len(piece)) // they are buffered
			offset += int64(len(piece))
		}
		w.progress.Add(1)
	}
	return nil
}

func sameBytes(got, want []byte, offset int64) error {
	if bytes.Equal(got, want) {
		return nil
	}
	first := 0
	for got[first] == want[first] {
		first++
	}
	return fmt.Errorf("wrong bytes, from offset %d", offset+int64(first))
}

// count decompresses on the simulated warp.
func (w *worker) count() (*results.Counts, error) {
	if _, ok := w.contexts[0].(codecs.Counter); !ok {
		return nil, fmt.Errorf("%s cannot count rounds", w.spec)
	}
	l, err := w.load(decompressing)
	if err != nil {
		return nil, err
	}
	byBlock := make([]codecs.Counters, len(l.in))
	_, err = l.queue.run(w.contexts, 1, func(c codecs.Codec, block, place int) error {
		count := func(dst, src []byte) (int, error) { return c.(codecs.Counter).Count(dst, src, &byBlock[block]) }
		return decompress(count, l.out[place], l.in[block], block)
	})
	if err != nil {
		return nil, err
	}
	var c codecs.Counters
	for _, block := range byBlock {
		c.Add(block)
	}
	return &results.Counts{
		Groups: c.Groups, Sequences: c.Sequences, Matches: c.Matches, MatchBytes: c.MatchBytes,
		Rounds: c.Rounds, MaxRounds: c.MaxRounds, CopySteps: c.CopySteps, LaneTransactions: c.LaneTransactions, WarpTransactions: c.WarpTransactions,
		RoundBytes: c.RoundBytes[:c.MaxRounds],
	}, w.compareWithInput(l.out[:len(l.in)])
}
