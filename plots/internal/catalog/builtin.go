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

// beside returns the entry of a figure of ours that adds to one of the paper's.
func beside(experiment, number, suffix string, compose composer, caption string) Entry {
	return Entry{
		Name: experiment + "-" + suffix, Experiment: experiment, Label: "Beside Figure " + number, Caption: caption,
		compose: compose, isOptional: true,
	}
}

// A selector picks the records of a figure from those that succeeded.
type selector = func([]results.Record) []results.Record

func (e Entry) of(selects selector) Entry {
	e.selects = selects
	return e
}

// ifMore selects as all does, or nothing if the paper's figure already shows as much.
func ifMore(all, inPapersFigure selector) selector {
	return func(records []results.Record) []results.Record {
		if own := all(records); len(own) > len(inPapersFigure(records)) {
			return own
		}
		return nil
	}
}

const (
	countsCaption = "In a copy step each lane moves up to 8 bytes, and the warp waits for its slowest lane. " +
		"A memory transaction is an aligned segment of 32 bytes that one access of the warp touches. " +
		"With copy=lane each lane copies its own bytes, and with copy=warp the lanes share each copy."
	tiesCaption = "The paper leaves open which of equally long matches its search takes: " +
		"we take the nearest, and with ties=oldest the farthest."
)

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
		"The sequences of the paper's Figure 4 on the simulated warp: all literals at once, "+
			"then a round for each level of nesting."),
	ofPaper("fig07", "7", nil,
		"Dependency Elimination, as the compressor implements it: "+
			"the loop, the moving of the mark, and the search below it."),
	ofPaper("fig08", "8", diagram.WithAndWithoutDE,
		"With DE a match must lie below the mark, so it is shorter, and all lanes copy in one round."),
	ofPaper("fig09a", "9a", figures.Strategies,
		"Sequential Copying, Multi-Round Resolution and Dependency Elimination. DE decodes data compressed for it.",
	).of(figures.LikeThePaper),
	beside("fig09a", "9a", "devices", figures.StrategiesEverywhere,
		"Every timed case, with the alternative MRR and our way of copying where an OpenCL device ran them.",
	).of(ifMore(figures.Timed, figures.LikeThePaper)),
	beside("fig09a", "9a", "counts", figures.StrategyCounts, "Fewer is better. "+countsCaption+" "+tiesCaption).
		of(figures.Counted),
	ofPaper("fig09b", "9b", figures.BytesByRound,
		"The mean over all groups of 32 sequences. Of equally long matches the search takes the nearest.",
	).of(figures.NearestTies),
	beside("fig09b", "9b", "ties", figures.BytesByRoundAndTies, tiesCaption).
		of(ifMore(slices.Clone, figures.NearestTies)),
	ofPaper("fig09c", "9c", figures.NestingDepth,
		"Time of Gompresso/Byte on generated data, against the rounds that were counted.").of(figures.LikeThePaper),
	beside("fig09c", "9c", "devices", figures.NestingDepthEverywhere, "Every timed case.").
		of(ifMore(figures.Timed, figures.LikeThePaper)),
	beside("fig09c", "9c", "counts", figures.NestingCounts, countsCaption).of(figures.Counted),
	ofPaper("fig10", "10", diagram.NestingSeries,
		"Each 16-byte string differs from the last of its kind in one byte. "+
			"One kind nests 32 deep, and two in turn 16."),
	ofPaper("fig11", "11", figures.CostOfDE,
		"What Dependency Elimination costs an LZ4 compressor with one hash probe."),
	ofPaper("fig12", "12", figures.BlockSizes, "With preset paper.").of(figures.LikeThePaper),
	beside("fig12", "12", "devices", figures.BlockSizesEverywhere, "On a device the time includes both transfers.").
		of(ifMore(figures.Timed, figures.LikeThePaper)),
	ofPaper("fig13", "13", figures.SpeedAgainstRatio,
		"Up and to the right is better. The paper's codecs, and any that were added or named.",
	).of(figures.PapersCodecs),
	beside("fig13", "13", "levels", figures.SpeedByLevel, "Up and to the right is better. Compare at equal ratio.").
		of(ifMore(figures.Timed, figures.PapersCodecs)),
	beside("fig13", "13", "compression", figures.CompressionByLevel, "What each ratio costs to reach.").
		of(figures.Compressed),
	ofPaper("fig14", "14", figures.EnergyAgainstRatio, "Down and to the right is better.").of(figures.PapersCodecs),
	beside("fig14", "14", "all", figures.EnergyOfAll, "Down and to the right is better. Every timed case.").
		of(ifMore(figures.Timed, figures.PapersCodecs)),
	{
		Name: "ablation", Experiment: "ablation", Label: "Ablation", compose: figures.Ablation,
		Caption: "Each row adds one change to those above it. Gains are in ratio: of the step over the row above, " +
			"and of its change alone over the first row. The dashed line is the goal's ratio. " +
			"The greedy parse is the paper's exhaustive search. Rounds are counted for each group of 32 sequences. " +
			"Rows without DE are decompressed with MRR.",
	},
	{
		Name: "ablation-de", Experiment: "ablation", Label: "Ablation", compose: figures.CostOfDEInGompresso,
		selects: figures.Decompressed,
		Caption: "What Dependency Elimination costs and gains in Gompresso itself. " +
			"The paper measures its cost only in LZ4 (its Figure 11).",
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
