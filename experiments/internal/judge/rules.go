package judge

import (
	"fmt"
	"math"

	"github.com/gompbench/gompbench/results"
)

// A Rule is the range of values that confirm a claim.
type Rule struct {
	text      string
	low, high float64
}

// AtLeast returns the rule that a value is x or more.
func AtLeast(x float64) Rule { return Rule{fmt.Sprint("at least ", x), x, math.Inf(1)} }

// AtMost returns the rule that a value is x or less.
func AtMost(x float64) Rule { return Rule{fmt.Sprint("at most ", x), math.Inf(-1), x} }

// Between returns the rule that a value is from low to high, inclusive. Either bound may be infinite.
func Between(low, high float64) Rule {
	switch {
	case math.IsInf(high, 0):
		return AtLeast(low)
	case math.IsInf(low, 0):
		return AtMost(high)
	}
	return Rule{fmt.Sprintf("from %v to %v", low, high), low, high}
}

// Near returns the rule that a value differs from x by at most the given percentage of x.
func Near(x, percent float64) Rule {
	return Rule{fmt.Sprintf("within %v%% of %v", percent, x), x * (1 - percent/100), x * (1 + percent/100)}
}

// AboveOne is the rule for a claim that says "faster" and gives no number.
var AboveOne = Rule{"above 1", math.Nextafter(1, 2), math.Inf(1)}

func (r Rule) holds(v float64) bool { return v >= r.low && v <= r.high }

// verdict is inconclusive unless the whole interval is inside the range, or the whole of it is outside.
func (r Rule) verdict(e results.Estimate) results.Verdict {
	switch {
	case r.holds(e.Low) && r.holds(e.High):
		return results.Reproduced
	case e.High < r.low || e.Low > r.high:
		return results.NotReproduced
	}
	return results.Inconclusive
}
