package catalog

import (
	"slices"

	"github.com/gompbench/gompbench/internal/analysis/declaration"
	"github.com/gompbench/gompbench/plots/internal/diagram"
	"github.com/gompbench/gompbench/plots/internal/figures"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

// A composer builds a figure from successful records. It is given at least one.
type composer func([]results.Record) page.Figure

// ofPaper returns the entry for one of the paper's figures, whose number is like "9a". The figure is
// drawn from the experiment of the same name.
func ofPaper(name, number string, compose composer, caption string) Entry {
	return Entry{Name: name, Experiment: name, Label: "Figure " + number, Caption: caption, compose: compose}
}

// beside returns the entry for an extra figure that accompanies one of the paper's.
func beside(experiment, number, suffix string, compose composer, caption string) Entry {
	return Entry{
		Name: experiment + "-" + suffix, Experiment: experiment, Label: "Beside Figure " + number, Caption: caption,
		compose: compose, isOptional: true,
	}
}

// A selector picks the records of a figure from those that succeeded.
type selector = func([]results.Record) []results.Record

// of returns the entry restricted to the records that selects picks.
func (e Entry) of(selects selector) Entry {
	e.selects = selects
	return e
}

// ifMore returns a selector that picks what all picks, but only if that is more than the paper's
// figure already shows. Otherwise it picks nothing, and the extra figure is left out.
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
	tiesCaption = "The paper does not say which of several equally long matches its search takes. " +
		"We take the nearest by default, and the farthest with ties=oldest."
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
		"The layout of a real file, written with preset paper. "+
			"Unlike in the paper, each block holds its own sub-block sizes, so that a file can be streamed."),
	ofPaper("fig04", "4", diagram.NestedReferences,
		"The second and third back-references read what the first writes, so they must wait for it."),
	ofPaper("fig05", "5", nil, "Multi-Round Resolution, as the reference decoder implements it."),
	ofPaper("fig06", "6", diagram.RoundByRound,
		"The sequences of the paper's Figure 4 on the simulated warp: all literals at once, "+
			"then one round per level of nesting."),
	ofPaper("fig07", "7", nil,
		"Dependency Elimination, as the compressor implements it: "+
			"the main loop, the update of the warp high-water mark, and the search for a match below that mark."),
	ofPaper("fig08", "8", diagram.WithAndWithoutDE,
		"With DE a match must lie below the warp high-water mark. It is shorter, but all lanes copy in one round."),
	ofPaper("fig09a", "9a", figures.Strategies,
		"Sequential Copying, Multi-Round Resolution and Dependency Elimination. DE decodes data compressed for it.",
	).of(figures.LikeThePaper),
	beside("fig09a", "9a", "devices", figures.StrategiesEverywhere,
		"Every timed case, including the alternative MRR and copy=warp if an OpenCL device ran them.",
	).of(ifMore(figures.Timed, figures.LikeThePaper)),
	beside("fig09a", "9a", "counts", figures.StrategyCounts, "Fewer is better. "+countsCaption+" "+tiesCaption).
		of(figures.Counted),
	ofPaper("fig09b", "9b", figures.BytesByRound,
		"The mean over all groups of 32 sequences. Among equally long matches, the search takes the nearest.",
	).of(figures.NearestTies),
	beside("fig09b", "9b", "ties", figures.BytesByRoundAndTies, tiesCaption).
		of(ifMore(slices.Clone, figures.NearestTies)),
	ofPaper("fig09c", "9c", figures.NestingDepth,
		"The decompression time of Gompresso/Byte on synthetic data, against the measured number of rounds.",
	).of(figures.LikeThePaper),
	beside("fig09c", "9c", "devices", figures.NestingDepthEverywhere, "Every timed case.").
		of(ifMore(figures.Timed, figures.LikeThePaper)),
	beside("fig09c", "9c", "counts", figures.NestingCounts, countsCaption).of(figures.Counted),
	ofPaper("fig10", "10", diagram.NestingSeries,
		"Each 16-byte string differs in one byte from the previous string of its series. "+
			"One series gives a nesting depth of 32, and two alternating series give 16."),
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
	beside("fig13", "13", "compression", figures.CompressionByLevel, "Up and to the right is better.").
		of(figures.Compressed),
	ofPaper("fig14", "14", figures.EnergyAgainstRatio, "Down and to the right is better.").of(figures.PapersCodecs),
	beside("fig14", "14", "all", figures.EnergyOfAll, "Down and to the right is better. Every timed case.").
		of(ifMore(figures.Timed, figures.PapersCodecs)),
	{
		Name: "ablation", Experiment: "ablation", Label: "Ablation", compose: figures.Ablation,
		Caption: "Each row adds one change to the rows above it. Both gains are in compression ratio. " +
			"The gain of the step is relative to the row above. The gain alone is what this change gives " +
			"when it is the only one made to the first row. The dashed line is the ratio to be reached. " +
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

// baselineSweeps are declared in Go and not in TOML files, because their codecs depend on which
// libraries the machine has.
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
