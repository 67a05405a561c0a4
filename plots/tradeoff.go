package plots

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

// tradeOff draws a measure against the ratio, with a panel a data set and a point a codec.
func tradeOff(title string, records []results.Record, y measure) figure {
	var rows [][]chart
	crowded, name := false, caseLabel(records)
	for _, group := range byData(records) {
		crowded = crowded || len(group) > 16
		rows = append(rows, []chart{{
			title: dataLabel(&group[0]), kind: scatter, x: axis{label: ratio.label}, y: axis{label: y.label + ", log scale", log: true},
			series: collect(group, name, (*results.Record).Ratio, y),
		}})
	}
	if !crowded && len(rows) == 2 {
		rows = [][]chart{slices.Concat(rows...)}
	}
	f := grid(title, 3.5*vg.Inch, rows...)
	if slices.ContainsFunc(records, func(r results.Record) bool { return strings.HasPrefix(r.Adapter, "gompresso-") }) {
		f.notes = []string{"Bit and Byte are Gompresso: hollow with preset paper, filled with preset fast."}
	}
	return f
}

// caseLabel adds the threads to a codec's label if the records differ in them.
func caseLabel(records []results.Record) func(*results.Record) string {
	varied := slices.ContainsFunc(records, func(r results.Record) bool { return r.Threads != records[0].Threads })
	return func(r *results.Record) string {
		if varied {
			return fmt.Sprintf("%s, %dT", codecLabel(r), r.Threads)
		}
		return codecLabel(r)
	}
}

func speedAgainstRatio(records []results.Record) figure {
	return tradeOff("Figure 13. Decompression speed against compression ratio", records, speed)
}

func energyAgainstRatio(records []results.Record) figure {
	if covers := distinct(records, func(r *results.Record) string { return r.Meter }); len(covers) > 0 {
		return tradeOff("Figure 14. Energy against compression ratio: "+strings.Join(covers, "; on the GPU, "), records,
			measure{"Energy (J per GB)", func(r *results.Record) results.Estimate { return timing(r.Decompress).JoulesPerGB }})
	}
	f := tradeOff("Figure 14. CPU time against compression ratio (no energy meter: this is not energy)", records,
		measure{"CPU seconds per GB", func(r *results.Record) results.Estimate { return timing(r.Decompress).CPUSecondsPerGB }})
	if slices.ContainsFunc(records, func(r results.Record) bool { return r.OnGPU() }) {
		f.notes = append(f.notes, "For the GPU it is the host's time only.")
	}
	return f
}

// DrawBench draws the records of `gompbench bench`, or their totals if they have any, and
// returns the names of the figures.
func DrawBench(records []results.Record, dir string) (names []string, err error) {
	if totals := results.Filter(records, func(r *results.Record) bool { return r.Panel == "total" }); len(totals) > 0 {
		records = totals
	}
	speeds := func(records []results.Record) figure {
		return tradeOff("Decompression speed against compression ratio", records, speed)
	}
	for _, e := range []entry{{name: "speed-ratio", compose: speeds}, {name: "load-time", compose: loadTime}} {
		if err := save(compose(e.name, records, e.compose), filepath.Join(dir, e.name)); err != nil {
			return nil, err
		}
		names = append(names, e.name)
	}
	return names, nil
}

// secondsToLoad is the time to read a gigabyte over a link of so many MB/s, and then
// decompress it. A nil record stands for data that is not compressed.
func secondsToLoad(r *results.Record, link float64) float64 {
	if r == nil {
		return 1000 / link
	}
	return 1000/r.Ratio()/link + 1000/timing(r.Decompress).MBps.Median
}

// loadTime draws the codecs of the Pareto front, for no other is the best on any link.
func loadTime(records []results.Record) figure {
	name := caseLabel(records)
	choices := []*results.Record{nil}
	c := chart{
		title: dataLabel(&records[0]), x: axis{label: "Bandwidth of the disk or network (MB/s)", log: true}, y: axis{label: "Seconds to load 1 GB", log: true},
		series: []series{{name: "not compressed", look: looks["memcpy"], dashes: 1}},
	}
	for i := range records {
		if r := &records[i]; results.OnFront(r, records) {
			choices, c.series = append(choices, r), append(c.series, series{name: name(r), look: lookOf(r), dashes: alike(c.series, lookOf(r))})
		}
	}
	var advice []string
	for step, last := 0, -1; step <= 400; step++ {
		link, best := 10*math.Pow(10, float64(step)/100), 0
		for i, r := range choices {
			if seconds := secondsToLoad(r, link); step%20 == 0 {
				c.series[i].points = append(c.series[i].points, point{link, results.Estimate{Median: seconds}})
			}
			if secondsToLoad(r, link) < secondsToLoad(choices[best], link) {
				best = i
			}
		}
		if best != last {
			advice, last = append(advice, fmt.Sprintf("from %s MB/s, %s", results.Digits(link), c.series[best].name)), best
		}
	}
	f := grid("Time to load the data against the bandwidth of the link", 3.2*vg.Inch, []chart{c})
	f.notes = []string{
		"Fastest: " + strings.Join(advice, "; ") + ".",
		"Computed from the measured ratio and speed, for reading and then decompressing. Only codecs on the Pareto front are drawn.",
	}
	return f
}
