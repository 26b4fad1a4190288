package page

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// An Axis describes one direction of a chart. It spans the data.
type Axis struct {
	Label string
	Log   bool      // for X alone; data below a millionth is drawn there
	Whole bool      // ticks stand at whole numbers only
	Show  []float64 // values that a plain axis spans besides the data, such as 0
}

// place returns the points where an X axis draws them. A logarithmic axis is a
// plain one of logarithms, because gonum's own makes room for the label wrongly.
func (a Axis) place(points []Point) plotter.XYs {
	points = slices.Clone(points)
	if a.Log {
		for i := range points {
			points[i].X = math.Log10(max(points[i].X, 1e-6))
		}
	}
	return points
}

// apply styles an axis that already spans its data.
func (a Axis) apply(axis *plot.Axis, l look) {
	axis.Label.Text = a.Label
	axis.Label.TextStyle.Font, axis.Tick.Label.Font = l.font, l.font
	axis.Label.Padding, axis.Tick.Length = 4*l.unit, 4*l.unit
	if axis.Min > axis.Max { // There is no data.
		axis.Min, axis.Max = 0, 0
	}
	if a.Log {
		axis.Max = max(axis.Max, axis.Min+1) // A factor of 10 holds two ticks.
		axis.Tick.Marker = plot.TickerFunc(logTicks)
		return
	}
	for _, x := range a.Show {
		axis.Min, axis.Max = min(axis.Min, x), max(axis.Max, x)
	}
	if axis.Max-axis.Min <= 1e-12*math.Abs(axis.Max) {
		room := max(1, math.Abs(axis.Max)/100)
		axis.Min, axis.Max = max(axis.Min-room, min(axis.Min, 0)), axis.Max+room
	}
	axis.Tick.Marker = plot.TickerFunc(a.ticks)
}

// ticks returns two to six multiples of 1, 2 or 5 times a power of ten, written
// without an exponent.
func (a Axis) ticks(low, high float64) []plot.Tick {
	least := (high - low) / 5
	if a.Whole {
		least = max(least, 1)
	}
	exponent := int(math.Floor(math.Log10(least)))
	step := math.Pow10(exponent)
	switch {
	case least > 5*step:
		exponent, step = exponent+1, 10*step
	case least > 2*step:
		step *= 5
	case least > step:
		step *= 2
	}
	var ticks []plot.Tick
	for i := int64(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		ticks = append(ticks, tick(float64(i)*step, exponent))
	}
	return ticks
}

func logTicks(low, high float64) []plot.Tick {
	multiples := []float64{1, 3}
	if high-low > 2.7 {
		multiples = multiples[:1]
	}
	var ticks []plot.Tick
	for exponent := int(math.Floor(low)); float64(exponent) <= high; exponent++ {
		for _, multiple := range multiples {
			t := tick(multiple*math.Pow10(exponent), exponent)
			if t.Value = math.Log10(t.Value); low <= t.Value && t.Value <= high {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

func tick(value float64, exponent int) plot.Tick {
	return plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', max(0, -exponent), 64)}
}
