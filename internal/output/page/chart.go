package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/grasp/grasp/internal/output/safetext"
)

// A chart is laid out at a width between a phone's and half a desktop's, so its
// text stays legible when the browser scales it to either.
const (
	chartWidth  vg.Length = 420
	chartHeight vg.Length = 270
	// A wide chart is drawn a second time at this size, for all but a phone.
	wideWidth, wideHeight vg.Length = 840, 370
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
	Wide    bool // as wide as the page
	Levels  []Level
}

// A Level is a grey line across a chart, to hold the series against.
type Level struct {
	Name string
	Y    float64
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
	for i, level := range chart.Levels {
		const slate Color = 0x505a66
		line := plotter.NewFunction(func(float64) float64 { return level.Y })
		line.LineStyle = draw.LineStyle{Color: slate.withAlpha(0xff), Width: 1.2, Dashes: seriesDashes[i%len(seriesDashes)]}
		layers, legend = append(layers, line), append(legend, Key{Label: level.Name, Color: slate, Shape: Stroke, dashes: line.Dashes})
		chart.Y.Show = append(slices.Clip(chart.Y.Show), level.Y)
	}
	slices.Reverse(layers) // Where two coincide, the first is on top.
	drawing.Add(layers...)
	chart.X.apply(&drawing.X)
	chart.Y.apply(&drawing.Y)
	if !chart.Wide {
		p.figure("chart", chart.Caption, p.svg(chart.Caption, "any", drawing, chartWidth, chartHeight), legend)
		return
	}
	p.figure("chart full", chart.Caption,
		p.svg(chart.Caption, "wide", drawing, wideWidth, wideHeight)+p.svg(chart.Caption, "narrow", drawing, chartWidth, chartHeight), legend)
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
	p.figure("chart", chart.Caption, p.svg(chart.Caption, "any", drawing, chartWidth, max(chartHeight, 50+42*vg.Length(len(chart.Samples)))), nil)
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

// svg draws a chart. Its class names the screens that show it.
func (p *Page) svg(caption, class string, drawing *plot.Plot, width, height vg.Length) string {
	canvas := vgsvg.New(width, height)
	drawing.Draw(draw.Crop(draw.New(canvas), 8, -6, 2, -6))
	var file strings.Builder
	if _, err := canvas.WriteTo(&file); err != nil {
		p.fail(caption, err)
	}
	_, svg, _ := strings.Cut(file.String(), "<svg") // without the XML declaration
	return `<svg class="` + class + `" role="img" aria-label="` + Escape(caption) + `"` + svg
}

func (p *Page) fail(caption string, err error) {
	p.err = cmp.Or(p.err, fmt.Errorf("drawing %q: %w", caption, err))
}
