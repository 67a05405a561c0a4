package meters

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

// ParseLog reads a wall meter's CSV as meters and spreadsheets save it: see docs/energy.md.
// Where a file can be read in two ways, it fails and names the line.
func ParseLog(data []byte) (Log, error) {
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	for _, delimiter := range ",;\t|" {
		s := sheet{delimiter: delimiter}
		if s.read(text); s.head != nil {
			return s.readings()
		}
	}
	return nil, errors.New(`no row names a column for the time and one for the power; add a first row such as "time,watts"`)
}

func decodeText(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", errors.New("this is a workbook or an archive; save the log as CSV")
	}
	decoder := unicode.UTF8.NewDecoder()
	if zero := bytes.IndexByte(data, 0); zero >= 0 && zero < 4 { // UTF-16 without its mark
		decoder = unicode.UTF16(zero%2 == 1, unicode.IgnoreBOM).NewDecoder()
	}
	decoded, _, err := transform.Bytes(unicode.BOMOverride(decoder), data)
	// NFKC turns full-width digits and odd spaces into plain ones.
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "", "\u200B", "", "\x1a", "").Replace(norm.NFKC.String(string(decoded))), err
}

// A sheet is a log cut into cells.
type sheet struct {
	delimiter   rune
	head        []string
	time, power []int // the columns that may hold them
	rows        []row
	err         error
}

type row struct {
	line  int
	cells []string
}

var (
	timeColumn  = regexp.MustCompile(`(?i)time|date|zeit|datum|epoch|^t$|^ts$`)
	powerColumn = regexp.MustCompile(`(?i)watts?\b|power|leistung|(^|[^a-z])[km]?w($|[^a-z])`)
	notAReading = regexp.MustCompile(`(?i)^(#|(total|sum|average|mean|min|max)\w*:?$)`)
	otherColumn = regexp.MustCompile(`(?i)factor|apparent|reactive|hour|(^|[^a-z])(k?wh|k?var?|max|min|peak)($|[^a-z])`)
)

// read takes the rows after the first that is a head. Those before it are a title.
func (s *sheet) read(text string) {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = s.delimiter, -1, true, s.delimiter != '\t'
	for {
		cells, err := r.Read()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				s.err = err
			}
			return
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		line, _ := r.FieldPos(0)
		switch {
		case strings.Join(cells, "") == "" || slices.Equal(cells, s.head): // blank, or a head repeated
		case s.tryHead(cells):
		case s.head == nil || notAReading.MatchString(cells[0]):
		case len(s.rows) == 0 && !strings.ContainsAny(strings.Join(cells, ""), "0123456789"): // units, under the names
			for i, unit := range cells[:min(len(cells), len(s.head))] {
				s.head[i] += " " + unit
			}
		default:
			s.rows = append(s.rows, row{line, cells})
		}
	}
}

// tryHead takes cells as the head if they name both columns and no reading has come yet.
func (s *sheet) tryHead(cells []string) bool {
	if len(s.rows) > 0 {
		return false
	}
	var times, powers []int
	for i, name := range cells {
		isTime, isPower := timeColumn.MatchString(name), powerColumn.MatchString(name) && !otherColumn.MatchString(name)
		if isTime && !isPower {
			times = append(times, i)
		} else if isPower && !isTime {
			powers = append(powers, i)
		}
	}
	if len(times) == 0 || len(powers) == 0 {
		return false
	}
	s.head, s.time, s.power = cells, times, powers
	return true
}

func (s *sheet) readings() (Log, error) {
	switch {
	case s.err != nil:
		return nil, s.err
	case len(s.power) > 1:
		return nil, fmt.Errorf("both %q and %q may be the power; remove or rename one", s.head[s.power[0]], s.head[s.power[1]])
	case len(s.rows) < 2:
		return nil, errors.New("there are fewer than two readings")
	}
	times, powers := make([]field, len(s.rows)), make([]field, len(s.rows))
	for i, r := range s.rows {
		if len(r.cells) <= max(slices.Max(s.time), s.power[0]) {
			return nil, fmt.Errorf("line %d lacks the time or the power", r.line)
		}
		if strings.Join(r.cells[min(len(s.head), len(r.cells)):], "") != "" {
			return nil, fmt.Errorf("line %d has %d cells, and the head has %d; a decimal comma needs quotes or semicolons", r.line, len(r.cells), len(s.head))
		}
		times[i], powers[i] = field{r.line, r.cells[s.time[0]]}, field{r.line, r.cells[s.power[0]]}
		if len(s.time) > 1 { // the date and the time of day may have a column each
			if a, b := times[i].text, r.cells[s.time[1]]; clockOnly.MatchString(b) && !strings.Contains(a, ":") {
				times[i].text = a + " " + b
			} else if clockOnly.MatchString(a) {
				times[i].text = b + " " + a
			}
		}
	}
	moments, err := parseTimes(times)
	if err != nil {
		return nil, err
	}
	watts, err := parsePowers(powers, s.head[s.power[0]], s.delimiter)
	if err != nil {
		return nil, err
	}
	log := make(Log, len(moments))
	for i := range log {
		log[i] = Reading{moments[i], watts[i]}
	}
	slices.SortStableFunc(log, func(a, b Reading) int { return a.Time.Compare(b.Time) })
	return log, nil
}
