package meters

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// rounds returns rows for each second from one to another. A row is "MILLISECONDS LATE,THE OTHER CELLS".
func rounds(from, to int, rows ...string) string {
	var text strings.Builder
	for second := from; second <= to; second++ {
		for _, row := range rows {
			late, cells, _ := strings.Cut(row, ",")
			fmt.Fprintf(&text, "%d.%03s,%s\n", 1_800_000_000+second, late, cells)
		}
	}
	return text.String()
}

// meanWatts returns the mean power of a run from second 10 to second 20.
func meanWatts(text string) (float64, error) {
	start, end := time.Unix(1_800_000_010, 0), time.Unix(1_800_000_020, 0)
	log, err := ParseLogFor([]byte(text), func(from, to time.Time) bool { return from.Before(end) && to.After(start) })
	if err != nil {
		return 0, err
	}
	joules, err := log.Joules(start, end)
	return joules / 10, err
}

const plainHeader, outletHeader = "time,watts\n", "Time,Outlet,Watts\n"

func TestChannelsAreSummed(t *testing.T) {
	for name, text := range map[string]string{
		"same times":       outletHeader + rounds(0, 30, "0,PSU1,60", "0,PSU2,40"),
		"equal halves":     outletHeader + rounds(0, 30, "0,1,50", "0,2,50", "0,3,0"),
		"close times":      outletHeader + rounds(0, 30, "0,A,60", "7,B,30", "15,C,10"),
		"staggered":        outletHeader + rounds(0, 30, "0,A,60", "500,B,40"),
		"unequal rates":    outletHeader + rounds(0, 30, "0,A,60", "100,B,40", "500,A,60"),
		"a total":          outletHeader + rounds(0, 30, "0,A,60", "0,B,40", "0,Total,100"),
		"a final total":    outletHeader + rounds(0, 30, "0,A,60", "0,B,40") + rounds(30, 30, "0,Total,3100"),
		"an average":       outletHeader + rounds(0, 30, "0,A,60", "0,B,40", "0,Average,50"),
		"outlets pasted":   outletHeader + rounds(0, 30, "0,A,60") + outletHeader + rounds(2, 28, "0,B,40"),
		"times pasted":     plainHeader + rounds(15, 30, "0,100") + plainHeader + rounds(0, 14, "0,100"),
		"overlap later on": plainHeader + rounds(0, 40, "0,100") + rounds(30, 50, "0,70"),
		"ends that agree":  plainHeader + rounds(0, 15, "0,100") + rounds(13, 30, "400,100"),
		"one outlet":       outletHeader + rounds(0, 30, "0,A,100"),
		"beside others":    "time,Energy (Ws),Power (VA),Power (W)\n" + rounds(0, 30, "0,5,120,100"),
	} {
		if watts, err := meanWatts(text); err != nil || math.Abs(watts-100) > 1e-6 {
			t.Errorf("%s: %v W, %v", name, watts, err)
		}
	}
}

func TestWhatCannotBeSummedIsRefused(t *testing.T) {
	counter := plainHeader
	for second := range 30 {
		counter += rounds(second, second, fmt.Sprint("0,", 5000+100*second))
	}
	for _, c := range []struct{ want, text string }{
		{"has the same time as line", plainHeader + rounds(0, 30, "0,60", "0,40")},
		{"has the same time as line", plainHeader + rounds(0, 30, "0,50", "0,50")},
		{"has the same time as line", outletHeader + rounds(0, 30, "0,A,30", "0,A,30", "0,B,40")},
		{"groups of 2", plainHeader + rounds(0, 30, "0,50", "9,50")},
		{"groups of 3", plainHeader + rounds(0, 30, "0,50", "9,30", "20,20")},
		{"repeats every 2 rows", plainHeader + rounds(0, 30, "0,60", "500,40")},
		{`the column "Source"`, "time,Source,watts\n" + rounds(0, 30, "0,left,50", "500,right,50")},
		{"line 33 goes back", plainHeader + rounds(0, 30, "0,60") + rounds(0, 30, "300,40")},
		{"line 21 goes back", plainHeader + rounds(0, 18, "0,60") + rounds(12, 30, "0,40")},
		{`line 4: the channel "Inlet"`, outletHeader + rounds(0, 30, "0,A,60", "0,B,40", "0,Inlet,101")},
		{"line 4 names no outlet", outletHeader + rounds(0, 30, "0,A,60", "0,B,40", "0,,100")},
		{"may be the total", outletHeader + rounds(0, 30, "0,Bank 1 total,60", "0,Total,100")},
		{`so "B" cannot be added`, outletHeader + rounds(0, 30, "0,A,60") + rounds(0, 15, "0,B,40")},
		{"no reading for", outletHeader + rounds(0, 30, "0,A,60") + rounds(0, 11, "0,B,40") + rounds(19, 30, "0,B,40")},
		{"line 7 has other", plainHeader + rounds(0, 4, "0,100") + "time,kW\n" + rounds(5, 30, "0,0.1")},
		{"line 9 has other", "time,power\n,W\n" + rounds(0, 4, "0,9") + "time,power\n,kW\n" + rounds(5, 30, "0,1")},
		{"line 2: from here on the power only rises", counter},
		{"not real power", "time,power\n,VA\n" + rounds(0, 30, "0,100")},
		{"not real power", "time,power\n,kWh\n" + rounds(0, 30, "0,100")},
		{`line 1: "Apparent Power" is`, "time,Apparent Power\n" + rounds(0, 30, "0,100")},
		{"not real power", "Zeit,Scheinleistung\n" + rounds(0, 30, "0,100")},
		{"not real power", "time,Energy (W·s)\n" + rounds(0, 30, "0,100")},
		{"not real power", "time,cumulative_watts\n" + rounds(0, 30, "0,100")},
	} {
		if watts, err := meanWatts(c.text); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v W and %v, want %q", watts, err, c.want)
		}
	}
}

func TestANoisyMeterIsOneChannel(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		text := plainHeader
		for second := range 30 {
			for _, late := range []int{r.IntN(400), 500 + r.IntN(400)} {
				text += rounds(second, second, fmt.Sprint(late, ",", 80+40*r.Float64()))
			}
		}
		if watts, err := meanWatts(text); err != nil || math.Abs(watts-100) > 15 {
			t.Fatalf("%v W, %v", watts, err)
		}
	}
}
