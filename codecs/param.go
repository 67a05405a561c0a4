package codecs

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/internal/base/suggest"
)

// blockParam is the parameter that every adapter has.
const blockParam = "block"

// A Param is a key that a SPEC may set: one of Choices if there are any, and otherwise
// a number from Min to Max.
type Param struct {
	Name    string
	Help    string
	Default string // if empty, [Spec.Int] gives 0 and [Spec.Value] "" unless it is set
	Choices []string

	Min, Max int
	Size     bool // a number of bytes: it takes units, and a range doubles
}

var validKey = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

func (p Param) validate(earlier []Param) error {
	if !validKey.MatchString(p.Name) || slices.ContainsFunc(earlier, func(q Param) bool { return q.Name == p.Name }) {
		return fmt.Errorf("the parameter name %q is malformed or taken", p.Name)
	}
	if p.Default != "" {
		_, err := p.canonical(p.Default)
		return err
	}
	return nil
}

// Values describes what the parameter takes, as a SPEC would sweep it.
func (p Param) Values() string {
	if len(p.Choices) > 0 {
		return strings.Join(p.Choices, "/")
	}
	return p.format(p.Min) + ".." + p.format(p.Max)
}

func (p Param) format(n int) string {
	if p.Size {
		return bytesize.Format(int64(n))
	}
	return strconv.Itoa(n)
}

func (p Param) number(text string) (int, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if p.Size {
		n, err = bytesize.Parse(text)
	}
	if err != nil || n < int64(p.Min) || n > int64(p.Max) {
		return 0, fmt.Errorf("%s %q is not from %s to %s", p.Name, text, p.format(p.Min), p.format(p.Max))
	}
	return int(n), nil
}

// canonical checks a value and returns it as records hold it: a number has no unit.
func (p Param) canonical(text string) (string, error) {
	if len(p.Choices) == 0 {
		n, err := p.number(text)
		return strconv.Itoa(n), err
	}
	if !slices.Contains(p.Choices, text) {
		return "", fmt.Errorf("%s %q is not one of %s; the nearest is %q",
			p.Name, text, strings.Join(p.Choices, ", "), suggest.Nearest(text, p.Choices))
	}
	return text, nil
}

// maxSweep bounds the cases that one SPEC may stand for.
const maxSweep = 1000

// Sweep returns each value of text, which has values and ranges such as 1..9 between slashes.
func (p Param) Sweep(text string) (values []string, err error) {
	for part := range strings.SplitSeq(text, "/") {
		from, to, isRange := strings.Cut(part, "..")
		if !isRange || len(p.Choices) > 0 {
			if _, err := p.canonical(part); err != nil {
				return nil, err
			}
			values = append(values, part)
			continue
		}
		first, err := p.number(from)
		if err != nil {
			return nil, err
		}
		last, err := p.number(to)
		if err != nil {
			return nil, err
		}
		if first > last {
			return nil, fmt.Errorf("the range %s of %s runs backwards", part, p.Name)
		}
		for n, step := first, 1; ; n += step {
			if values = append(values, p.format(n)); len(values) > maxSweep {
				return nil, fmt.Errorf("%s has over %d values", p.Name, maxSweep)
			}
			if p.Size {
				step = max(n, 1)
			}
			if uint(last-n) < uint(step) {
				break
			}
		}
	}
	return values, nil
}
