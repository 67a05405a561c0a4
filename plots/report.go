package plots

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/gompbench/gompbench/internal/base/atomicfile"
	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/results"
)

//go:embed report.html
var reportText string

var reportTemplate = template.Must(template.New("report").Parse(reportText))

// A Listing is source code that stands for a figure of pseudocode.
type Listing struct{ Figure, Path, Code string }

type report struct {
	Tally    string
	Answer   answer
	Claims   []results.Claim
	Figures  []reportFigure
	Facts    []fact
	Warnings []string
}

type reportFigure struct {
	Name, Label, Caption string
	Image, CSV           template.URL
	Listings             []Listing
}

type fact struct {
	Name   string
	Values []string
}

// Report writes index.html into dir, where [Draw] has put the figures, and returns its path.
// The page needs no other file.
func Report(records []results.Record, claims []results.Claim, listings []Listing, warnings []string, dir string) (string, error) {
	page := report{Tally: results.Tally(claims), Answer: answerOf(claims), Claims: claims, Facts: facts(records), Warnings: warnings}
	for _, e := range catalog {
		f := reportFigure{Name: e.name, Label: "Sweep " + e.name, Caption: e.caption}
		if number, ok := strings.CutPrefix(e.name, "fig"); ok {
			f.Label = "Figure " + strings.TrimPrefix(number, "0")
		}
		if strings.HasPrefix(e.name, "ablation") {
			f.Label = "Ablation"
		}
		for _, l := range listings {
			if l.Figure == e.name {
				f.Listings = append(f.Listings, l)
			}
		}
		if own := e.recordsOf(records); len(own) > 0 {
			if err := f.embed(own, dir, e.name == e.experiment); err != nil {
				return "", err
			}
		}
		if f.Image != "" || f.Listings != nil {
			page.Figures = append(page.Figures, f)
		}
	}
	path := filepath.Join(dir, "index.html")
	return path, atomicfile.Write(path, func(w io.Writer) error { return reportTemplate.Execute(w, page) })
}

func (f *reportFigure) embed(records []results.Record, dir string, withTable bool) error {
	dataURL := func(kind string, content []byte) template.URL {
		return template.URL("data:" + kind + ";base64," + base64.StdEncoding.EncodeToString(content)) // base64 can hold no markup
	}
	image, err := os.ReadFile(filepath.Join(dir, f.Name+".svg"))
	if f.Image = dataURL("image/svg+xml", image); err != nil || !withTable {
		return err
	}
	var table bytes.Buffer
	err = results.WriteFigureCSV(&table, records)
	f.CSV = dataURL("text/csv", table.Bytes())
	return err
}

func facts(records []results.Record) (all []fact) {
	measured := results.Filter(records, func(r *results.Record) bool { return r.Trace == nil })
	add := func(name string, value func(*results.Record) string) {
		if values := distinct(measured, value); len(values) > 0 {
			all = append(all, fact{name, values})
		}
	}
	add("Profile", func(r *results.Record) string { return r.Plan.Profile })
	add("Date", func(r *results.Record) string { return r.Time.Format("2006-01-02") })
	add("Machine", func(r *results.Record) string {
		m := r.Machine
		cores, cache := fmt.Sprint(m.Cores, " cores"), "cache unknown"
		if m.CoreKinds != "" {
			cores += " (" + m.CoreKinds + ")"
		}
		if m.Cache > 0 {
			cache = bytesize.Format(m.Cache) + " of cache"
		}
		return fmt.Sprintf("%s, %s, %s, %s of memory, %s", m.CPU, cores, cache, bytesize.Approximate(m.Memory), m.System)
	})
	add("Gompresso ran on", func(r *results.Record) string {
		return map[bool]string{true: r.Hardware() + ": " + r.Kernel}[r.Kernel != ""]
	})
	add("Energy meter", func(r *results.Record) string { return r.Meter })
	add("Build", func(r *results.Record) string { return r.Machine.Commit + ", " + r.Machine.Go })
	add("Libraries", func(r *results.Record) string { return r.Adapter + ": " + r.Library })
	add("Data", func(r *results.Record) string {
		d := r.Dataset
		return strings.TrimSuffix(fmt.Sprintf("%s, %d bytes, SHA-256 %s. %s", d.Label(), d.Size, d.SHA256, d.Credit), ". ")
	})
	return all
}
