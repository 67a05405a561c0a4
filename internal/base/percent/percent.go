// Package percent reads and writes percentages as users type them.
package percent

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Parse returns the fraction that a positive percentage stands for: 0.1 for "10%" or "10".
// It refuses a number under 1 without the percent sign, which may be meant as a fraction.
func Parse(text string) (fraction float64, err error) {
	number, hasSign := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	fraction = value / 100
	switch {
	case err != nil || math.IsNaN(value) || math.IsInf(value, 0):
		return 0, fmt.Errorf("%q is not a percentage: write a number such as 10%% or 2.5%%", text)
	case fraction <= 0:
		return 0, fmt.Errorf("%q is not above 0: write a percentage such as 10%% or 2.5%%", text)
	case value < 1 && !hasSign:
		return 0, fmt.Errorf("%q may mean %s or %s: write the one that you mean", text, Format(value), Format(fraction))
	}
	return fraction, nil
}

// Format writes a fraction as a percentage that [Parse] reads: "10%" for 0.1.
func Format(fraction float64) string { return fmt.Sprintf("%.10g%%", 100*fraction) }
