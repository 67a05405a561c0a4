package meters

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A field is one cell of a column.
type field struct {
	*row
	text string
}

func (f field) fail(problem string) error {
	return fmt.Errorf("line %d: %.60q %s", f.line, f.text, problem)
}

// reject marks the field's row as unreadable.
func (f field) reject(problem string) { f.flaw = cmp.Or(f.flaw, f.fail(problem)) }

var (
	clockOnly   = regexp.MustCompile(`^\d\d?:\d\d`)
	yearLast    = regexp.MustCompile(`^(\d\d?)([./-])(\d\d?)[./-](\d{4}|\d\d),? `)
	yearFirst   = regexp.MustCompile(`^(\d{4})[./-](\d\d?)[./-](\d\d?)[T ] *`)
	dateLayout  = []string{"2006-1-2", "2 Jan 2006", "2-Jan-2006", "Jan 2, 2006"}
	clockLayout = []string{
		"15:04:05", "15:04:05Z07:00", "15:04:05Z0700", "15:04:05 Z07:00", "15:04:05 Z0700", "15:04:05Z07",
		"3:04:05 PM", "15:04", "3:04 PM",
	}
)

func parseTimes(fields []field) ([]time.Time, error) {
	// A day above 12 anywhere shows in which order the whole column has day and month.
	order := ""
	for _, f := range fields {
		if m := yearLast.FindStringSubmatch(f.text); m != nil {
			first, _ := strconv.Atoi(m[1])
			second, _ := strconv.Atoi(m[3])
			if first > 12 || m[2] == "." {
				order = "$4-$3-$1 "
			} else if second > 12 {
				order = "$4-$1-$3 "
			} else if first == second {
				order = cmp.Or(order, "same")
			} else if order == "same" || order == "" {
				order = "unknown"
			}
		}
	}
	times := make([]time.Time, len(fields))
	for i, f := range fields {
		text := strings.Replace(strings.ToUpper(f.text), " UTC", "Z", 1)
		if m := yearLast.FindStringSubmatch(text); m != nil {
			if order == "unknown" {
				return nil, f.fail("may have the day or the month first; " +
					"write the year first, as in 2026-01-31 14:00:05")
			}
			text = "20"[:4-len(m[4])] + yearLast.ReplaceAllString(text, strings.Replace(order, "same", "$4-$3-$1 ", 1))
		}
		var ok bool
		times[i], ok = parseTime(text)
		if !ok {
			f.reject("is not a date with a time, such as 2026-01-31 14:00:05, nor Unix seconds")
		}
	}
	return times, nil
}

func parseTime(text string) (time.Time, bool) {
	if n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
		if n > 3e4 && n < 1e5 { // a spreadsheet's days
			day := time.Date(1899, 12, 30+int(n), 0, 0, 0, 0, time.Local)
			milliseconds := math.Round((n - math.Floor(n)) * 864e5)
			return day.Add(time.Duration(milliseconds) * time.Millisecond), true
		}
		if n > 1e12 { // milliseconds
			n /= 1000
		}
		return time.UnixMicro(int64(math.Round(n * 1e6))), n > 1e9 && n < 1e10
	}
	text = yearFirst.ReplaceAllString(text, "$1-$2-$3 ")
	for _, date := range dateLayout {
		for _, clock := range clockLayout {
			if t, err := time.ParseInLocation(date+" "+clock, text, time.Local); err == nil {
				return t, true
			}
		}
	}
	return time.Time{}, false
}

var (
	unitInHeader = regexp.MustCompile(`(?i)(?:^|[^a-z])(kw|mw|kilowatt|milliwatt)`)
	unitInCell   = regexp.MustCompile(`(?i) *([km]?w)$`)
	maybeGroups  = regexp.MustCompile(`^\+?[1-9]\d{0,2}[.,]\d{3}$`) // such as 1.234, which may mean 1234
	numeric      = regexp.MustCompile(`^[-+\d.,' eE]*\d$`)
	grouped      = regexp.MustCompile(`^\+?\d{1,3}([., ']\d{3})+$`)
)

func wattsPer(unit string) float64 {
	return cmp.Or(map[byte]float64{'k': 1e3, 'm': 1e-3}[strings.ToLower(unit + " ")[0]], 1)
}

func parsePowers(fields []field, header string, delimiter rune) ([]float64, error) {
	scale := 1.0
	if m := unitInHeader.FindStringSubmatch(header); m != nil {
		scale = wattsPer(m[1])
	}
	watts, numbers := make([]float64, len(fields)), make([]string, len(fields))
	for i, f := range fields {
		watts[i], numbers[i] = scale, f.text
		if m := unitInCell.FindStringSubmatch(f.text); m != nil {
			watts[i], numbers[i] = wattsPer(m[1]), strings.TrimSuffix(f.text, m[0])
		}
	}
	mark, doubt := decimalMark(numbers, delimiter)
	if doubt >= 0 {
		return nil, fields[doubt].fail("may have a decimal mark or a thousands separator; " +
			"save the power without separators, or with two decimals")
	}
	for i, number := range numbers {
		whole, fraction, _ := strings.Cut(number, mark)
		if grouped.MatchString(whole) {
			whole = strings.NewReplacer(".", "", ",", "", " ", "", "'", "").Replace(whole)
		}
		v, err := strconv.ParseFloat(whole+"."+fraction, 64)
		if fraction == "" {
			v, err = strconv.ParseFloat(whole, 64)
		}
		watts[i] *= v
		if err != nil || !(watts[i] >= 0 && watts[i] < 1e9) {
			fields[i].reject("is not a power such as 85.2")
		}
	}
	return watts, nil
}

// decimalMark returns the decimal mark of a column. If some number can be read in only one way, that decides.
// Otherwise the mark is a comma in a file with semicolons, and a point in any other. doubt is the index of a number
// that contradicts this guess, or -1.
func decimalMark(numbers []string, delimiter rune) (mark string, doubt int) {
	for _, n := range numbers {
		at := strings.LastIndexAny(n, ".,")
		if at >= 0 && numeric.MatchString(n) && !maybeGroups.MatchString(n) && strings.Count(n, n[at:at+1]) == 1 {
			return n[at : at+1], -1
		}
	}
	mark = "."
	if delimiter == ';' {
		mark = ","
	}
	for i, n := range numbers {
		if maybeGroups.MatchString(n) && !strings.Contains(n, mark) {
			return "", i
		}
	}
	return mark, -1
}
