package meters

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

const plainLog = "time,watts\n2026-03-14 09:05:00,85.5\n2026-03-14 09:05:01,1200\n"

var firstReading = time.Date(2026, 3, 14, 9, 5, 0, 0, time.Local)

func utf16(order unicode.Endianness, mark unicode.BOMPolicy) string {
	text, _ := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(plainLog, ",", "\t"))
	return text
}

var savedLogs = map[string]string{
	"plain":                 plainLog,
	"mark and CRLF":         "\uFEFF" + strings.ReplaceAll(plainLog, "\n", "\r\n"),
	"CR":                    strings.ReplaceAll(plainLog, "\n", "\r"),
	"UTF-16":                utf16(unicode.LittleEndian, unicode.UseBOM),
	"UTF-16 without a mark": utf16(unicode.BigEndian, unicode.IgnoreBOM),
	"title and blank rows":  "Power log, bench 3, exported at some time\n\n" + plainLog + ",\n",
	"German": "sep=;\nDatum;Uhrzeit;Spannung [V];Leistung [W]\n" +
		"14.03.2026;09:05:00;230;85,5\n14.03.2026;09:05:01;230;1.200,0\n",
	"American": "Date/Time,Power Factor,Energy (kWh),Power\n" +
		"3/14/26 9:05:00 AM,1,0,85.5 W\n3/14/26 9:05:01 AM,1,0,\"1,200 W\"\n",
	"quoted decimal commas":   "time,W\n2026-03-14T09:05:00,\"85,5\"\n2026-03-14T09:05:01,1200\n",
	"kilowatts, newest first": "Power (kW),Timestamp\n1.2,2026/03/14 09:05:01\n0.0855,2026/03/14 09:05:00\n",
	"units and a total":       "Time,Power\n,kW\n14 Mar 2026 09:05:00,0.0855\n14 Mar 2026 09:05:01,1.2\nTotal,1.2855\n",
	"a code page":             "Temp \xb0C," + strings.ReplaceAll(strings.TrimSpace(plainLog), "\n", "\n20,"),
	"Unix milliseconds": fmt.Sprintf("ts,power_w\n%d,85.5\n%d,1200\n",
		firstReading.UnixMilli(), firstReading.UnixMilli()+1000),
	"UTC": fmt.Sprintf("time,watts\n%s,85.5\n%s,1200",
		firstReading.UTC().Format(time.RFC3339), firstReading.Add(time.Second).UTC().Format(time.RFC3339)),
	"a spreadsheet's days": "time,watts\n46095.37847222,85.5\n46095.3784838,1200\n",
}

func TestLogsAsTheyAreSaved(t *testing.T) {
	want := Log{{firstReading, 85.5}, {firstReading.Add(time.Second), 1200}}
	for name, text := range savedLogs {
		got, err := ParseLog([]byte(text))
		same := func(a, b Reading) bool { return a.Time.Equal(b.Time) && float32(a.Watts) == float32(b.Watts) }
		if !slices.EqualFunc(got, want, same) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestLogsThatAreUnclear(t *testing.T) {
	for want, text := range map[string]string{
		"add a first row":                    "1800000000,85\n1800000001,86\n",
		"save the log as CSV":                "PK\x03\x04",
		"fewer than two":                     "time,watts\n1800000000,85\n",
		`"03/04/2026 09:05:00" may have the`: "time,watts\n03/04/2026 09:05:00,85\n03/04/2026 09:05:01,85\n",
		`line 3: "1,200" may have a decimal`: "time,watts\n1800000000,85\n1800000001,\"1,200\"\n",
		"line 2 has 3 cells":                 "time,watts\n1800000000,85,5\n1800000001,85,5\n",
		`line 3: "n/a" is not a power`:       "time,watts\n1800000000,85\n1800000001,n/a\n",
		`line 2: "09:05:00" is not a date`:   "time,watts\n09:05:00,85\n09:05:01,85\n",
		"remove or rename one":               "time,L1 (W),L2 (W)\n1800000000,1,2\n1800000001,1,2\n",
	} {
		if _, err := ParseLog([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFlawMattersOnlyInItsOwnTime(t *testing.T) {
	at := func(second int64) time.Time { return time.Unix(1.8e9+second, 0) }
	flaws := []string{"1800000010,", "1800000010,n/a", "18000", "meter restarted.", "1800000010,1,2", "\x00\x00\x00"}
	for _, flaw := range flaws {
		var lines []string
		for second := range int64(20) {
			lines = append(lines, fmt.Sprint(at(second).Unix(), ",100"))
		}
		lines[0], lines[10], lines[19] = flaw, flaw, flaw
		for range 2 {
			for run, usable := range map[[2]int64]bool{{1, 9}: true, {11, 18}: true, {5, 15}: false, {12, 19}: false} {
				start, end := at(run[0]), at(run[1])
				duringRun := func(from, to time.Time) bool { return from.Before(end) && to.After(start) }
				log, err := ParseLogFor([]byte("time,watts\n"+strings.Join(lines, "\n")), duringRun)
				joules, _ := log.Joules(start, end)
				isRight, namesLine := joules == 100*end.Sub(start).Seconds(), strings.Contains(fmt.Sprint(err), "line ")
				if isRight != usable || namesLine == usable {
					t.Errorf("%q, for seconds %v: %v J, %v", flaw, run, joules, err)
				}
			}
			slices.Reverse(lines)
		}
	}
}

func FuzzLog(f *testing.F) {
	for _, text := range savedLogs {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		log, err := ParseLog(data)
		if err != nil {
			return
		}
		joules, err := log.Joules(log[0].Time, log[len(log)-1].Time)
		sorted := slices.IsSortedFunc(log, func(a, b Reading) int { return a.Time.Compare(b.Time) })
		if len(log) < 2 || !sorted || err == nil && !(joules >= 0) {
			t.Fatalf("%v gives %v J", log, joules)
		}
	})
}
