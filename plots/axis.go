package plots

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// An axis fits itself to the data. A linear y axis starts at 0, unless it is tight.
type axis struct {
	label      string
	log, tight bool
	format     func(float64) string // if set, there is a tick at each value of the data
	categories []string
	covers     []float64 // values to make room for, beyond the chart's own
}

// fit sets the range, with a share of it as room at the ends, and the ticks.
func (a axis) fit(to *plot.Axis, values []float64, room float64, fromZero bool) {
	to.Label.Text, to.Label.TextStyle.Font, to.Label.Padding = a.label, style(8.5, ink).Font, 3
	to.Tick.Label.Font, to.Tick.Length, to.Padding = style(8, ink).Font, 3, 0
	values = slices.DeleteFunc(slices.Concat(values, a.covers), func(v float64) bool { return a.log && v <= 0 })
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	var ticks plot.ConstantTicks
	switch {
	case a.categories != nil:
		to.Min, to.Max = -0.6, float64(len(a.categories))-0.4
		for i, name := range a.categories {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
	case a.log:
		factor := math.Pow(max(high/low, 2), room)
		to.Scale, to.Min, to.Max = plot.LogScale{}, low/factor, high*factor
		ticks = logTicks(to.Min, to.Max)
	default:
		if fromZero {
			low, high = 0, max(high, 1e-9)
		}
		span := max(high-low, high/100)
		if to.Min, to.Max = low-room*span, high+room*span; fromZero {
			to.Min = 0
		}
		ticks = linearTicks(to.Min, to.Max)
	}
	if a.format != nil {
		ticks = nil
		last := math.Inf(-1)
		for _, v := range slices.Sorted(slices.Values(values)) {
			if place := to.Norm(v); place-last > 0.07 {
				ticks, last = append(ticks, plot.Tick{Value: v, Label: a.format(v)}), place
			}
		}
	}
	to.Tick.Marker = ticks
}

func tick(v float64) plot.Tick {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 6, 64), 64)
	return plot.Tick{Value: v, Label: strconv.FormatFloat(rounded, 'f', -1, 64)}
}

// linearTicks steps by 1, 2 or 5 times a power of ten. The library's own may leave an axis
// with two labels, neither at its end.
func linearTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 7 {
			step *= factor
		}
	}
	for i := math.Ceil(low / step); i*step <= high && len(ticks) < 10; i++ {
		ticks = append(ticks, tick(math.Abs(i*step)))
	}
	return ticks
}

func logTicks(low, high float64) (ticks []plot.Tick) {
	steps := []float64{1, 2, 5}
	if high/low > 2000 {
		steps = []float64{1}
	} else if high/low < 8 {
		steps = []float64{1, 1.5, 2, 3, 5, 7}
	}
	for decade := math.Floor(math.Log10(low)); decade <= min(math.Log10(high), 30); decade++ {
		for _, step := range steps {
			if v := step * math.Pow(10, decade); v >= low && v <= high {
				ticks = append(ticks, tick(v))
			}
		}
	}
	return ticks
}
