package plots

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/results"
)

// distinct returns the values that are not empty, each once.
func distinct(records []results.Record, value func(*results.Record) string) (values []string) {
	for i := range records {
		if v := value(&records[i]); v != "" && !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	return values
}

// codings has the short names of Gompresso's two adapters.
var codings = map[string]string{"gompresso-bit": "Bit", "gompresso-byte": "Byte"}

func isGompresso(r *results.Record) bool { return codings[r.Adapter] != "" }

// deviceParams are those that say where a case is decompressed.
var deviceParams = []string{"backend", "device", "transfer"}

// codecLabel names a case's codec, without the parameters that a figure shows otherwise.
func codecLabel(r *results.Record, hidden ...string) string {
	parts := strings.Split(r.Codec, ":")
	name, ours := codings[r.Adapter]
	if ours {
		parts[0], hidden = name+" "+r.Params["preset"], append(hidden, "preset")
	}
	if r.Device != nil {
		hidden = append(hidden, deviceParams...)
	}
	parts = without(parts, hidden)
	if r.Device != nil {
		parts = append(parts, deviceLabel(r))
	}
	return shorten(strings.Join(parts, ", "), 44)
}

// without drops some parameters from the parts of a SPEC.
func without(parts, params []string) []string {
	return slices.DeleteFunc(parts, func(part string) bool {
		key, _, isParam := strings.Cut(part, "=")
		return isParam && slices.Contains(params, key)
	})
}

// deviceLabel says where Gompresso ran. Only a GPU on PCIe gets the paper's words.
func deviceLabel(r *results.Record) string {
	copies := map[string]string{"in": " +in", "inout": " +in/out"}
	switch transfer := r.Params["transfer"]; {
	case r.Device == nil:
		return "CPU (" + r.Kernel + ")"
	case r.OverPCIe():
		return "GPU " + map[string]string{"none": "No PCIe", "in": "In", "inout": "In/Out"}[transfer]
	case r.OnGPU():
		return "Integrated GPU" + copies[transfer]
	default:
		return "OpenCL " + strings.ToUpper(r.Device.Type) + copies[transfer]
	}
}

func dataLabel(r *results.Record) string {
	d := r.Dataset
	d.Name, d.Of = shorten(d.Name, 34), shorten(d.Of, 34)
	return d.Label()
}

func describeData(r *results.Record) string {
	d := r.Dataset
	switch {
	case d.Depth > 0:
		return "nesting series (generated), " + bytesize.Approximate(d.Size) + " each"
	case d.Origin == results.Head:
		return dataLabel(r)
	case d.Whole > 0:
		return fmt.Sprintf("%s, first %s of %s", shorten(d.Name, 34)+map[bool]string{true: " (generated)"}[d.Origin == results.Generated], bytesize.Approximate(d.Size), bytesize.Approximate(d.Whole))
	}
	return dataLabel(r) + ", " + bytesize.Approximate(d.Size)
}

func describeSamples(records []results.Record) string {
	describe := func(direction func(*results.Record) *results.Timing) string {
		var counts []int
		intervals := true
		for i := range records {
			if t := direction(&records[i]); t != nil {
				counts, intervals = append(counts, len(t.Samples)), intervals && t.MBps.High > 0
			}
		}
		if len(counts) == 0 {
			return ""
		}
		span := strings.Join(slices.Compact([]string{fmt.Sprint(slices.Min(counts)), fmt.Sprint(slices.Max(counts))}), " to ")
		return span + " samples" + map[bool]string{true: ", with 95% intervals"}[intervals]
	}
	decoding, encoding := describe(func(r *results.Record) *results.Timing { return r.Decompress }), describe(func(r *results.Record) *results.Timing { return r.Compress })
	if encoding != "" && encoding != decoding {
		return "Medians of " + decoding + "; for compression, of " + encoding
	}
	return "Medians of " + decoding
}

// footer says on what the figure was measured, and what is missing from it.
func footer(records []results.Record) (notes []string) {
	list := func(records []results.Record, value func(*results.Record) string) string {
		return strings.Join(distinct(records, value), "; ")
	}
	timed := results.Filter(records, timed)
	switch {
	case records[0].Trace != nil && records[0].Dataset.Role != "wiki":
		notes = append(notes, "Traced from the compressor and the simulated warp, on a made-up input.")
	case len(timed) == 0:
		notes = append(notes, "Counted, and so the same on any hardware. Data: "+list(records, describeData)+".")
	default:
		line := fmt.Sprintf("%s. Threads: %s.", list(timed, func(r *results.Record) string { return r.Machine.CPU }),
			strings.Join(distinct(timed, func(r *results.Record) string { return fmt.Sprint(r.Threads) }), ", "))
		if kernels := list(timed, func(r *results.Record) string { return r.Kernel }); kernels != "" {
			line += " Gompresso's back end: " + kernels + "."
		}
		if slices.ContainsFunc(timed, func(r results.Record) bool { return r.Kernel == "go" }) {
			line += " With the back end go no vector code ran."
		}
		if i := slices.IndexFunc(timed, func(r results.Record) bool { return r.Device != nil }); i >= 0 {
			d := timed[i].Device
			link := map[bool]string{true: "link", false: "copies in memory"}[timed[i].OverPCIe()]
			line += fmt.Sprintf(" Device: %s; %s at up to %.1f GB/s in and %.1f out.", timed[i].Hardware(), link, d.LinkIn/1000, d.LinkOut/1000)
		}
		notes = append(notes, line, "Data: "+list(records, describeData)+". "+describeSamples(timed)+".")
	}
	if failed := list(results.Filter(records, func(r *results.Record) bool { return !r.OK() }), func(r *results.Record) string {
		return fmt.Sprintf("%s on %s (%s)", r.Codec, dataLabel(r), shorten(r.Status, 80))
	}); failed != "" {
		notes = append(notes, "Failed, and not drawn: "+shorten(failed, 600)+".")
	}
	if want := records[0].Plan.Cases; len(records) < want {
		notes = append(notes, fmt.Sprintf("Incomplete: %d of %d cases.", len(records), want))
	}
	return notes
}
