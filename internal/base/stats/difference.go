package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Difference is the outcome of testing whether two independent sets of batches differ.
type Difference struct {
	// Quotient is the second estimate over the first.
	Quotient float64
	// Tested is false if either side has under [MinBatches]. The fields below are then 0.
	Tested bool
	// Low and High are the ends of the 95% interval of Quotient.
	Low, High float64
	// P is the two-sided p-value.
	P float64
}

// Welch compares two sets of batches by Welch's t-test, which lets their variances differ.
func Welch(before, after Batches) Difference {
	shift := stat.Mean(after, nil) - stat.Mean(before, nil)
	d := Difference{Quotient: math.Exp(shift)}
	if len(before) < MinBatches || len(after) < MinBatches {
		return d
	}
	d.Tested = true

	// These are the variances of the two means. The floor is for batches that are all equal:
	// it keeps the test defined, and keeps a rounding error from counting as a difference.
	const floor = 1e-24
	n, m := float64(len(before)), float64(len(after))
	u, v := max(stat.Variance(before, nil)/n, floor), max(stat.Variance(after, nil)/m, floor)
	standardError := math.Sqrt(u + v)
	t := student((u + v) * (u + v) / (u*u/(n-1) + v*v/(m-1)))

	margin := t.Quantile(0.975) * standardError
	d.Low, d.High = math.Exp(shift-margin), math.Exp(shift+margin)
	d.P = 2 * t.Survival(math.Abs(shift)/standardError)
	return d
}

// Discoveries says which of many p-values are significant by the Benjamini-Hochberg rule, so that
// on average at most 5% of those that it marks are false positives.
func Discoveries(p []float64) []bool {
	const falseDiscoveryRate = 0.05
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(p[i], p[j]) })

	// Find the largest p-value that is within the bound for its rank. It and all smaller ones are significant.
	significant, passed := make([]bool, len(p)), false
	for rank, i := range slices.Backward(order) {
		passed = passed || p[i] <= falseDiscoveryRate*float64(rank+1)/float64(len(p))
		significant[i] = passed
	}
	return significant
}
