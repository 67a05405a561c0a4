// Package stats makes confidence intervals for timings.
//
// Timing samples are not independent: those from one process share its memory layout, and those that
// are close in time share the machine's load and clock speed. The samples are therefore grouped into
// batches, each holding all the samples of one process or of several consecutive ones. Each batch is
// reduced to its median, which outliers do not move. The estimate is the geometric mean of those
// medians, and its interval comes from Student's t distribution. The number of batches is capped, so
// a longer run has longer batches, which average out slower drift.
//
// This follows Kalibera and Jones, "Rigorous Benchmarking in Reasonable Time" (ISMM 2013), and
// the method of batch means.
//
// stats.go makes the intervals, stopping.go says when a run has enough samples, and difference.go
// tests whether two runs differ. simulation_test.go checks how often the intervals are right.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// MinBatches is the fewest batches, and so processes, that give an interval.
	MinBatches = 3
	maxBatches = 8

	confidence = 0.95
	// A long run may have been stopped because its interval happened to be narrow, and drift still
	// correlates its batches a little. Both lower the true coverage, so it takes a nominal 99% to
	// cover 95%. simulation_test.go checks this.
	longRunConfidence = 0.99
)

// An Observation is a positive value, and the process that it was measured in.
type Observation struct {
	Process int
	Value   float64
}

// Batches holds the logarithm of each batch's median.
type Batches []float64

// Batch divides observations, which are in the order of time, into batches of whole processes.
func Batch(observations []Observation) Batches {
	var processes [][]float64
	for i, o := range observations {
		if i == 0 || o.Process != observations[i-1].Process {
			processes = append(processes, nil)
		}
		last := len(processes) - 1
		processes[last] = append(processes[last], math.Log(o.Value))
	}
	batches := make(Batches, min(len(processes), maxBatches))
	for i := range batches {
		from, to := i*len(processes)/len(batches), (i+1)*len(processes)/len(batches)
		batches[i] = median(slices.Concat(processes[from:to]...))
	}
	return batches
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// Interval returns the estimate and the ends of its 95% interval, which are 0 with under [MinBatches].
// With the most batches it is computed at the higher level longRunConfidence.
func (b Batches) Interval() (center, low, high float64) {
	mean, deviation := stat.MeanStdDev(b, nil)
	if len(b) < MinBatches {
		return math.Exp(mean), 0, 0
	}
	n := float64(len(b))
	level := confidence
	if len(b) >= maxBatches {
		level = longRunConfidence
	}
	margin := student(n-1).Quantile((1+level)/2) * deviation / math.Sqrt(n)
	return math.Exp(mean), math.Exp(mean - margin), math.Exp(mean + margin)
}

func student(freedom float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: freedom} }
