package catalog

import (
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/plots/internal/diagram"
	"github.com/gompbench/gompbench/plots/internal/figures"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

// A composer makes a figure of the records that succeeded, of which there is at least one.
type composer func([]results.Record) page.Figure

// ofPaper returns the entry of the paper's figure with a number such as "9a". It is drawn from
// the experiment of its name.
func ofPaper(name, number string, compose composer, caption string) Entry {
	return Entry{Name: name, Experiment: name, Label: "Figure " + number, Caption: caption, compose: compose}
}

func ofSweep(name string, compose composer, caption string) Entry {
	return Entry{Name: name, Experiment: name, Label: "Sweep " + name, Caption: caption, compose: compose}
}

var paperFigures = []Entry{
	ofPaper("fig01", "1", diagram.LZ77,
		"The compressor's sequences for a short text. Each is a literal string and a back-reference (offset, length)."),
	{
		Name: "fig02", Experiment: "fig03", Label: "Figure 2", compose: diagram.Pipeline, standsAlone: true,
		Caption: "Blocks are compressed and decompressed independently. Gompresso/Byte has no Huffman stage.",
	},
	ofPaper("fig03", "3", diagram.FileLayout,
		"A file that the compressor wrote with preset paper, parsed. "+
			"Unlike in the paper, the sub-block sizes are in each block, so that a file can stream."),
	ofPaper("fig04", "4", diagram.NestedReferences,
		"The second and third back-references read what the first writes, so they must wait for it."),
	ofPaper("fig05", "5", nil, "Multi-Round Resolution, as the reference decoder implements it."),
	ofPaper("fig06", "6", diagram.RoundByRound,
		"The sequences of Figure 4 on the simulated warp: all literals at once, "+
			"then a round for each level of nesting."),
	ofPaper("fig07", "7", nil,
		"Dependency Elimination, as the compressor implements it: "+
			"the loop, the moving of the mark, and the search below it."),
	ofPaper("fig08", "8", diagram.WithAndWithoutDE,
		"With DE a match must lie below the mark, so it is shorter, and all lanes copy in one round."),
	ofPaper("fig09a", "9a", figures.Strategies,
		"Speed of the three strategies, and the lock-step copy steps and memory transactions that a 32-lane warp "+
			"takes under each. Those are counted, with the paper's exhaustive search where the run has it, "+
			"and hold on any hardware."),
	ofPaper("fig09b", "9b", figures.BytesByRound,
		"Back-reference bytes that MRR copies in each round, as a mean over all groups of 32 sequences. "+
			"The paper leaves open which of equally long matches its search takes, "+
			"so both rules are drawn where the run has them."),
	ofPaper("fig09c", "9c", figures.NestingDepth,
		"Time of MRR on generated data against the rounds counted, and the counted steps and transactions, "+
			"with the paper's exhaustive search where the run has it."),
	ofPaper("fig10", "10", diagram.NestingSeries,
		"Each 16-byte string differs from the last of its kind in one byte. "+
			"One kind nests 32 deep, and two in turn 16."),
	ofPaper("fig11", "11", figures.CostOfDE,
		"What Dependency Elimination costs an LZ4 compressor with one hash probe."),
	ofPaper("fig12", "12", timedOnly(figures.BlockSizes),
		"Gompresso/Bit with preset paper. On a device the time includes both transfers."),
	ofPaper("fig13", "13", timedOnly(figures.SpeedAgainstRatio),
		"Up and to the right is better. A curve joins the levels of one codec, and hollow markers are the codecs "+
			"and settings that the paper measured. "+
			"Compare at equal ratio; the panel of compression speed shows what that ratio costs."),
	ofPaper("fig14", "14", figures.EnergyAgainstRatio,
		"Down and to the right is better. Without a meter the axis is CPU time, which is not energy."),
	{
		Name: "ablation", Experiment: "ablation", Label: "Ablation", compose: figures.Ablation,
		Caption: "What separates preset paper from zlib's ratio. Each row adds one change to those above it. " +
			"A step's gain depends on the order, so the gain of its change alone is beside it.",
	},
	{
		Name: "ablation-de", Experiment: "ablation", Label: "Ablation", compose: timedOnly(figures.CostOfDEInGompresso),
		Caption: "What Dependency Elimination costs and gains in Gompresso itself. " +
			"The paper measures its cost only in LZ4 (Figure 11).",
	},
}

// baselineSweeps are not declared in files, for their codecs depend on the machine's libraries.
var baselineSweeps = []Entry{
	ofSweep("baseline-block", figures.BaselineBlocks, "The paper gives its baselines 2 MB blocks."),
	ofSweep("threads", figures.Threads,
		"Threads take blocks from a common queue. memcpy shows the limit that memory sets."),
}

// BuiltIn lists the figures of the built-in experiments in the order of the report, without records.
func BuiltIn() []Entry {
	var fromFiles []Entry
	for _, file := range declaration.BuiltIn() {
		for _, p := range file.Plots {
			e := ofPlot(file, p)
			e.Label = "Sweep " + e.Name
			if e.Name == "sweep" {
				e.Label = "Sweep"
			}
			fromFiles = append(fromFiles, e)
		}
	}
	return slices.Concat(paperFigures, fromFiles, baselineSweeps)
}

// timedOnly keeps from a figure the records that are there only to be counted.
func timedOnly(compose composer) composer {
	return func(records []results.Record) page.Figure {
		if own := results.Filter(records, func(r *results.Record) bool { return r.Decompress != nil }); len(own) > 0 {
			return compose(own)
		}
		return page.Blank(records[0].Experiment + ": no case was timed")
	}
}
