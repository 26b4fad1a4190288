package page

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/grasp/grasp/internal/safetext"
)

// A chart is laid out at a width between a phone's and half a desktop's, so its
// text stays legible when the browser scales it to either.
const (
	chartWidth  vg.Length = 420
	chartHeight vg.Length = 270
)

var chartFont = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 12}

// A Point is a place in a chart.
type Point = plotter.XY

// A Series is a line. Its place among the series of a chart decides its colour.
type Series struct {
	Name   string
	Points []Point // in order of X
}

// Lines is a line chart.
type Lines struct {
	Caption string
	X, Y    Axis
	Series  []Series
	Steps   bool // each Y holds until the next X
	Dots    bool // mark the points, as is always done for a series of one
}

// Lines adds a line chart with its legend.
func (p *Page) Lines(chart Lines) {
	drawing := newPlot()
	var legend []Key
	var layers []plot.Plotter
	for i, series := range chart.Series {
		color, dashes := seriesStyle(i)
		legend = append(legend, Key{Label: series.Name, Color: color, Shape: Stroke, dashes: dashes})
		if len(series.Points) == 0 {
			continue
		}
		line, dots, err := plotter.NewLinePoints(chart.X.place(series.Points))
		if err != nil {
			p.fail(chart.Caption, err)
			return
		}
		line.LineStyle = draw.LineStyle{Color: color.withAlpha(0xff), Width: 2, Dashes: dashes}
		if chart.Steps {
			line.StepStyle = plotter.PostStep
		}
		layers = append(layers, line)
		if chart.Dots || len(series.Points) == 1 {
			dots.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 3, Shape: draw.CircleGlyph{}}
			layers = append(layers, dots)
		}
	}
	slices.Reverse(layers) // Where two coincide, the first is on top.
	drawing.Add(layers...)
	chart.X.apply(&drawing.X)
	chart.Y.apply(&drawing.Y)
	p.chart(chart.Caption, drawing, chartHeight, legend)
}

// A Sample is the data of one box. Its place among the samples of a chart decides
// its colour, which is that of the series in the same place.
type Sample struct {
	Name   string
	Values []float64
}

// Boxes is a chart of box plots: the median, the quartiles, whiskers to the last
// value within 1.5 times their distance, and a ring for each value beyond.
type Boxes struct {
	Caption string
	X       Axis
	Samples []Sample
}

// Boxes adds box plots, one below the other, each under its name.
func (p *Page) Boxes(chart Boxes) {
	drawing := newPlot()
	for i, sample := range chart.Samples {
		drawing.Add(rowName{sample.Name, float64(-i)})
		if len(sample.Values) == 0 {
			continue
		}
		box, err := plotter.NewBoxPlot(14, float64(-i), plotter.Values(sample.Values))
		if err != nil {
			p.fail(chart.Caption, err)
			return
		}
		color, _ := seriesStyle(i)
		stroke := draw.LineStyle{Color: color.withAlpha(0xff), Width: 1.2}
		box.Horizontal, box.FillColor = true, color.withAlpha(0x40)
		box.BoxStyle, box.WhiskerStyle, box.MedianStyle = stroke, stroke, stroke
		box.MedianStyle.Width, box.GlyphStyle.Color = 3, stroke.Color
		drawing.Add(box)
	}
	chart.X.apply(&drawing.X)
	drawing.HideY()
	drawing.Y.Min, drawing.Y.Max = 0.7-float64(len(chart.Samples)), 0.7
	p.chart(chart.Caption, drawing, max(chartHeight, 50+42*vg.Length(len(chart.Samples))), nil)
}

// A rowName stands above its box and not beside it, so a long one takes no room
// from the data.
type rowName struct {
	name string
	y    float64
}

func (r rowName) Plot(c draw.Canvas, p *plot.Plot) {
	_, toY := p.Transforms(&c)
	style := p.X.Tick.Label
	style.XAlign, style.YAlign = draw.XLeft, draw.YBottom
	c.FillText(style, vg.Point{X: c.Min.X, Y: toY(r.y) + 11}, safetext.Terminal(r.name))
}

func newPlot() *plot.Plot {
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = Grey.withAlpha(0xff), Grey.withAlpha(0xff)
	p.Add(grid)
	return p
}

func (p *Page) chart(caption string, drawing *plot.Plot, height vg.Length, legend []Key) {
	canvas := vgsvg.New(chartWidth, height)
	drawing.Draw(draw.Crop(draw.New(canvas), 8, -6, 2, -6))
	var file strings.Builder
	if _, err := canvas.WriteTo(&file); err != nil {
		p.fail(caption, err)
		return
	}
	_, svg, _ := strings.Cut(file.String(), "<svg") // without the XML declaration
	p.figure("chart", caption, `<svg role="img" aria-label="`+escape(caption)+`"`+svg, legend)
}

func (p *Page) fail(caption string, err error) {
	p.err = cmp.Or(p.err, fmt.Errorf("drawing %q: %w", caption, err))
}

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
func (a Axis) apply(axis *plot.Axis) {
	axis.Label.Text = a.Label
	axis.Label.TextStyle.Font, axis.Tick.Label.Font = chartFont, chartFont
	axis.Label.Padding, axis.Tick.Length = 4, 4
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
