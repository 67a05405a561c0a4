package plots

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/results"
)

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
