// Package plots draws records as figures, and writes the report. It measures nothing.
package plots

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/internal/base/atomicfile"
	"github.com/gompbench/gompbench/results"
)

// An entry is one figure of the report.
type entry struct {
	name, experiment string
	caption          string
	// compose gets the records that succeeded, of which there is at least one.
	compose func([]results.Record) figure
}

// catalog lists the figures in the order of the report. An entry without compose is a listing.
var catalog = []entry{
	{"fig01", "fig01", "The compressor's sequences for a short text. Each is a literal string and a back-reference (offset, length).", lz77Example},
	{"fig02", "fig03", "Blocks are compressed and decompressed independently. Gompresso/Byte has no Huffman stage.", pipeline},
	{"fig03", "fig03", "A file that the compressor wrote with preset paper, parsed. Unlike in the paper, the sub-block sizes are in each block, so that a file can stream.", fileLayout},
	{"fig04", "fig04", "The second and third back-references read what the first writes, so they must wait for it.", nestedReferences},
	{"fig05", "", "Multi-Round Resolution, as the reference decoder implements it.", nil},
	{"fig06", "fig06", "The sequences of Figure 4 on the simulated warp: all literals at once, then a round for each level of nesting.", roundByRound},
	{"fig07", "", "Dependency Elimination, as the compressor implements it: the loop, the moving of the mark, and the search below it.", nil},
	{"fig08", "fig08", "With DE a match must lie below the mark, so it is shorter, and all lanes copy in one round.", withAndWithoutDE},
	{"fig09a", "fig09a", "Speed of the three strategies, and the lock-step copy steps and memory transactions that a 32-lane warp takes under each. Those are counted, with the paper's exhaustive search where the run has it, and hold on any hardware.", strategies},
	{"fig09b", "fig09b", "Back-reference bytes that MRR copies in each round, as a mean over all groups of 32 sequences. The paper leaves open which of equally long matches its search takes, so both rules are drawn where the run has them.", bytesByRound},
	{"fig09c", "fig09c", "Time of MRR on generated data against the rounds counted, and the counted steps and transactions, with the paper's exhaustive search where the run has it.", nestingDepth},
	{"fig10", "fig10", "Each 16-byte string differs from the last of its kind in one byte. One kind nests 32 deep, and two in turn 16.", nestingSeries},
	{"fig11", "fig11", "What Dependency Elimination costs an LZ4 compressor with one hash probe.", costOfDE},
	{"fig12", "fig12", "Gompresso/Bit with preset paper. On a device the time includes both transfers.", timedOnly(bitSweep("Figure 12. Gompresso/Bit against the block size", "block", "Block size"))},
	{"fig13", "fig13", "Up and to the right is better. A curve joins the levels of one codec, and hollow markers are the codecs and settings that the paper measured. Compare at equal ratio; the panel of compression speed shows what that ratio costs.", timedOnly(speedAgainstRatio)},
	{"fig14", "fig14", "Down and to the right is better. Without a meter the axis is CPU time, which is not energy.", energyAgainstRatio},
	{"ablation", "ablation", "What separates preset paper from zlib's ratio. Each row adds one change to those above it. A step's gain depends on the order, so the gain of its change alone is beside it.", ablation},
	{"ablation-de", "ablation", "What Dependency Elimination costs and gains in Gompresso itself. The paper measures its cost only in LZ4 (Figure 11).", timedOnly(costOfDEInGompresso)},
	{"staleness", "staleness", "How long the hash table of Figure 11's compressor keeps an entry.", staleness},
	{"subblock", "subblock", "Short sub-blocks give a GPU more lanes, and cost a size each.", bitSweep("Gompresso/Bit against the sub-block length", "subblock", "Sequences in a sub-block")},
	{"cwl", "cwl", "Each further bit doubles the look-up tables.", bitSweep("Gompresso/Bit against the codeword limit", "cwl", "Longest codeword (bits)")},
	{"window", "window", "The paper's window is 8 KiB.", bitSweep("Gompresso/Bit against the window", "window", "Window")},
	{"baseline-block", "baseline-block", "The paper gives its baselines 2 MB blocks.", baselineBlocks},
	{"threads", "threads", "Threads take blocks from a common queue. memcpy shows the limit that memory sets.", threads},
}

var formats = []string{"svg", "pdf", "png"}

// Draw writes, in each format, the figures of the experiments that have records, and returns
// their names.
func Draw(records []results.Record, dir string) (names []string, err error) {
	var group errgroup.Group
	group.SetLimit(4)
	for _, e := range catalog {
		if own := e.recordsOf(records); len(own) > 0 {
			names = append(names, e.name)
			group.Go(func() error { return save(compose(e.name, own, e.compose), filepath.Join(dir, e.name)) })
		}
	}
	return names, group.Wait()
}

// Remove deletes the figures of experiments without records, which an earlier run may have left.
func Remove(records []results.Record, dir string) error {
	for _, e := range catalog {
		for i := 0; i < len(formats) && len(e.recordsOf(records)) == 0; i++ {
			if err := os.Remove(filepath.Join(dir, e.name+"."+formats[i])); err != nil && !errors.Is(err, os.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}

func (e entry) recordsOf(records []results.Record) []results.Record {
	return results.Filter(records, func(r *results.Record) bool { return r.Experiment == e.experiment })
}

// timedOnly keeps from a figure the records that are there only to be counted.
func timedOnly(build func([]results.Record) figure) func([]results.Record) figure {
	return func(records []results.Record) figure {
		if own := results.Filter(records, timed); len(own) > 0 {
			return build(own)
		}
		return blank(records[0].Experiment + ": no case was timed")
	}
}

func blank(title string) figure { return figure{title: title, draw: func(draw.Canvas) {}} }

// compose adds the notes that every figure has.
func compose(name string, records []results.Record, build func([]results.Record) figure) figure {
	f := blank(name + ": no case succeeded")
	if ok := results.Filter(records, (*results.Record).OK); len(ok) > 0 {
		f = build(ok)
	}
	if !f.standsAlone {
		f.notes, f.names = append(f.notes, footer(records)...), namesOf(records)
	}
	return f
}

func save(f figure, stem string) error {
	for _, format := range formats {
		if err := atomicfile.Write(stem+"."+format, func(w io.Writer) error { return f.render(w, format) }); err != nil {
			return err
		}
	}
	return nil
}
