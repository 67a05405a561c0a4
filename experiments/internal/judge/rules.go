package judge

import (
	"fmt"
	"math"

	"github.com/gompbench/gompbench/results"
)

// A Rule is the range of values that bear a claim out.
type Rule struct {
	text      string
	low, high float64
}

// AtLeast includes x.
func AtLeast(x float64) Rule { return Rule{fmt.Sprint("at least ", x), x, math.Inf(1)} }

// AtMost includes x.
func AtMost(x float64) Rule { return Rule{fmt.Sprint("at most ", x), math.Inf(-1), x} }

// Between includes both ends, either of which may be infinite.
func Between(low, high float64) Rule {
	switch {
	case math.IsInf(high, 0):
		return AtLeast(low)
	case math.IsInf(low, 0):
		return AtMost(high)
	}
	return Rule{fmt.Sprintf("from %v to %v", low, high), low, high}
}

// Near allows so many percent to either side of x.
func Near(x, percent float64) Rule {
	return Rule{fmt.Sprintf("within %v%% of %v", percent, x), x * (1 - percent/100), x * (1 + percent/100)}
}

// AboveOne is the rule for "faster", with no figure.
var AboveOne = Rule{"above 1", math.Nextafter(1, 2), math.Inf(1)}

func (r Rule) holds(v float64) bool { return v >= r.low && v <= r.high }

// verdict is firm only if the whole interval is on one side of each bound.
func (r Rule) verdict(e results.Estimate) results.Verdict {
	switch {
	case r.holds(e.Low) && r.holds(e.High):
		return results.Reproduced
	case e.High < r.low || e.Low > r.high:
		return results.NotReproduced
	}
	return results.Inconclusive
}
