package plots

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gompbench/gompbench/internal/bytesize"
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

// codecLabel names a case's codec, without the parameters that a figure shows otherwise.
func codecLabel(r *results.Record, hidden ...string) string {
	parts := strings.Split(r.Codec, ":")
	name, ours := map[string]string{"gompresso-bit": "Bit", "gompresso-byte": "Byte"}[r.Adapter]
	if ours {
		parts[0], hidden = name+" "+r.Params["preset"], append(hidden, "preset")
	}
	if r.Device != nil {
		hidden = append(hidden, "backend", "device", "transfer")
	}
	parts = slices.DeleteFunc(parts, func(part string) bool {
		key, _, isParam := strings.Cut(part, "=")
		return isParam && slices.Contains(hidden, key)
	})
	if r.Device != nil {
		parts = append(parts, deviceLabel(r))
	}
	return shorten(strings.Join(parts, ", "), 44)
}

// deviceLabel says where Gompresso ran. Only a GPU gets the paper's words.
func deviceLabel(r *results.Record) string {
	switch transfer := r.Params["transfer"]; {
	case r.Device == nil:
		return "CPU (" + r.Kernel + ")"
	case r.OnGPU():
		return "GPU " + map[string]string{"none": "No PCIe", "in": "In", "inout": "In/Out"}[transfer]
	default:
		return "OpenCL " + strings.ToUpper(r.Device.Type) + map[string]string{"in": " +in", "inout": " +in/out"}[transfer]
	}
}

func dataLabel(r *results.Record) string {
	d := r.Dataset
	d.Name = shorten(d.Name, 34)
	return d.Label()
}

func describeData(r *results.Record) string {
	d := r.Dataset
	switch {
	case d.Depth > 0:
		return "nesting series (generated), " + bytesize.Approximate(d.Size) + " each"
	case d.Whole > 0:
		return fmt.Sprintf("%s, first %s of %s", shorten(d.Name, 34)+map[bool]string{true: " (generated)"}[d.Origin == results.Generated], bytesize.Approximate(d.Size), bytesize.Approximate(d.Whole))
	}
	return dataLabel(r) + ", " + bytesize.Approximate(d.Size)
}

// footer says on what the figure was measured, and what is missing from it.
func footer(records []results.Record) (notes []string) {
	list := func(records []results.Record, value func(*results.Record) string) string {
		return strings.Join(distinct(records, value), "; ")
	}
	timed := results.Filter(records, func(r *results.Record) bool { return r.Decompress != nil })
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
		if i := slices.IndexFunc(timed, func(r results.Record) bool { return r.Device != nil }); i >= 0 {
			d := timed[i].Device
			link := map[bool]string{true: "link", false: "copies in memory"}[timed[i].OnGPU()]
			line += fmt.Sprintf(" Device: %s; %s at up to %.1f GB/s in and %.1f out.", timed[i].Hardware(), link, d.LinkIn/1000, d.LinkOut/1000)
		}
		samples := fmt.Sprintf("Medians of %d samples", len(timed[0].Decompress.Samples))
		if timed[0].Decompress.MBps.High > 0 {
			samples += ", with 95% intervals"
		}
		notes = append(notes, line, "Data: "+list(records, describeData)+". "+samples+".")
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
