package figures

import (
	"slices"

	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/results"
)

// Timed selects the records whose decompression was timed. It removes their compression timings from
// the copies, so that the footer describes only what is drawn.
func Timed(records []results.Record) []results.Record {
	records = results.Filter(records, timed)
	for i := range records {
		records[i].Compress = nil
	}
	return records
}

// Decompressed selects the records whose decompression was timed, with all their timings.
func Decompressed(records []results.Record) []results.Record { return results.Filter(records, timed) }

// Counted selects the records whose counts are drawn, which are those of the paper's exhaustive search.
// A run without that search has the same counts in the timed records of each device, so the first
// device's are taken.
func Counted(records []results.Record) []results.Record {
	records = results.Filter(records, func(r *results.Record) bool { return r.Counts != nil })
	counted := results.Filter(records, func(r *results.Record) bool { return !timed(r) && exhaustive(r) })
	if len(counted) > 0 || len(records) == 0 {
		return counted
	}
	return results.GroupBy(records, copyLabel)[0]
}

// Compressed is [Timed] for the timings of compression.
func Compressed(records []results.Record) []results.Record {
	records = results.Filter(records, func(r *results.Record) bool { return r.Compress != nil })
	for i := range records {
		records[i].Decompress = nil
	}
	return records
}

// NearestTies leaves out the records that take the oldest of equally long matches.
func NearestTies(records []results.Record) []results.Record {
	return results.Filter(records, func(r *results.Record) bool { return !takesOldest(*r) })
}

// LikeThePaper selects the timed records of the paper's way of decompressing. They are those of
// the GPU if the run has one, and otherwise those of the CPU.
func LikeThePaper(records []results.Record) []results.Record {
	records = results.Filter(Timed(records), func(r *results.Record) bool {
		return r.Params["copy"] != "warp" && r.Params["strategy"] != paper.SpillMRR
	})
	onCPU := func(r *results.Record) bool { return r.Device == nil }
	for _, place := range []func(*results.Record) bool{(*results.Record).OnGPU, onCPU} {
		if own := results.Filter(records, place); len(own) > 0 {
			return own
		}
	}
	return records
}

// PapersCodecs selects what Figures 13 and 14 show: Gompresso under preset paper, the paper's
// four baselines, and the codecs that the user added or named. Records do not say whether the user
// asked for a case, so the cases that a run adds by default are recognised by their SPECs.
func PapersCodecs(records []results.Record) []results.Record {
	records = Timed(records)
	specs := label.Distinct(records, func(r *results.Record) string { return r.Codec })
	lacks := func(spec string) bool { return !slices.Contains(specs, spec) }
	// Every build has the codecs written in Go. If a run lacks one of them, the user chose its codecs.
	hasDefaults := !slices.ContainsFunc(paper.ComparedCodecs, func(adapter string) bool {
		return !paper.NeedsC(adapter) && lacks(adapter)
	})
	hasPreset := func(r *results.Record, preset string) bool {
		spec := spectext.Split(r.Codec).Without(label.DeviceParams...).Without("copy")
		return isGompresso(*r) && spec.String() == r.Adapter+":preset="+preset
	}
	isPapers := func(r *results.Record) bool { return hasPreset(r, "paper") }
	others := results.Filter(records, func(r *results.Record) bool {
		spec := spectext.Split(r.Codec)
		onCurve := spec.Sets("level") && !lacks(spec.Without("level").String()) &&
			slices.Contains(paper.CurveLevels[r.Adapter], r.Params["level"])
		isBaseline := slices.ContainsFunc(paper.Baselines, func(b paper.Baseline) bool {
			return b.Adapter == r.Codec || b.InGo == r.Codec && lacks(b.Adapter)
		})
		isExtra := hasDefaults && slices.Contains(paper.ComparedCodecs, r.Codec) && !isBaseline
		return !isPapers(r) && !hasPreset(r, "fast") && !onCurve && !isExtra
	})
	return append(LikeThePaper(results.Filter(records, isPapers)), others...)
}

// place returns the end of a title that says where Gompresso ran. If that was not a GPU, it says so.
func place(records []results.Record) string {
	own := results.Filter(records, func(r *results.Record) bool { return isGompresso(*r) })
	switch {
	case len(own) == 0:
		return ""
	case slices.ContainsFunc(own, func(r results.Record) bool { return r.OnGPU() }):
		return " on the GPU"
	case own[0].Device != nil:
		return " on an " + label.DeviceUnder(&own[0], "") + ", not a GPU"
	}
	return " on the CPU, not a GPU"
}
