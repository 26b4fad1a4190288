package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"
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

// A Point is a place in a chart.
type Point = plotter.XY

// A Series is a line. Its place among the series of a chart decides its colour, dashes and mark.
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
	Marks   bool // with Steps: each series has marks of its own shape along its line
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
	lines, legend, err := chart.plot(screen)
	if err != nil {
		p.fail(chart.Caption, err)
		return
	}
	if !chart.Wide {
		p.figure("chart", chart.Caption, p.svg(chart.Caption, "any", chartWidth, framed(lines, chartHeight)), legend)
		return
	}
	p.figure("chart full", chart.Caption,
		p.svg(chart.Caption, "wide", wideWidth, framed(lines, wideHeight))+p.svg(chart.Caption, "narrow", chartWidth, framed(lines, chartHeight)), legend)
}

// A chart has about so many marks in all, and between the fewest and the most on a line.
const chartMarks, fewestMarks, mostMarks = 30, 2, 6

func (chart Lines) plot(l look) (*plot.Plot, []Key, error) {
	var legend []Key
	var layers, onTop []plot.Plotter
	for i, series := range chart.Series {
		pen, points := penOf(i), chart.X.place(series.Points)
		if !chart.Marks {
			pen.mark = mark{}
		}
		legend = append(legend, Key{Label: series.Name, Color: pen.color, Shape: Stroke, pen: pen})
		if len(points) == 0 {
			continue
		}
		line, dots, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, nil, err
		}
		if line.LineStyle = pen.line(l); chart.Steps {
			line.StepStyle = plotter.PostStep
		}
		layers = append(layers, line)
		if n := len(chart.Series); chart.Marks {
			onTop = append(onTop, marks{pen, l, points, min(max(chartMarks/n, fewestMarks), mostMarks), (float64(i) + 0.5) / float64(n)})
		} else if chart.Dots || len(points) == 1 {
			dots.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 3, Shape: draw.CircleGlyph{}}
			layers = append(layers, dots)
		}
	}
	for i, level := range chart.Levels {
		pen, line := pen{color: slate, dashes: penOf(i).dashes}, plotter.NewFunction(func(float64) float64 { return level.Y })
		line.LineStyle = pen.line(l)
		line.Width *= 0.6
		layers, legend = append(layers, line), append(legend, Key{Label: level.Name, Color: slate, Shape: Stroke, pen: pen})
		chart.Y.Show = append(slices.Clip(chart.Y.Show), level.Y)
	}
	slices.Reverse(layers) // Where two coincide, the first is on top.
	lines := newPlot()
	lines.Add(append(layers, onTop...)...)
	chart.X.apply(&lines.X, l)
	chart.Y.apply(&lines.Y, l)
	return lines, legend, nil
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
	boxes := newPlot()
	for i, sample := range chart.Samples {
		boxes.Add(rowName{sample.Name, float64(-i)})
		if len(sample.Values) == 0 {
			continue
		}
		box, err := plotter.NewBoxPlot(14, float64(-i), plotter.Values(sample.Values))
		if err != nil {
			p.fail(chart.Caption, err)
			return
		}
		color := penOf(i).color
		stroke := draw.LineStyle{Color: color.withAlpha(0xff), Width: 1.2}
		box.Horizontal, box.FillColor = true, color.withAlpha(0x40)
		box.BoxStyle, box.WhiskerStyle, box.MedianStyle = stroke, stroke, stroke
		box.MedianStyle.Width, box.GlyphStyle.Color = 3, stroke.Color
		boxes.Add(box)
	}
	chart.X.apply(&boxes.X, screen)
	boxes.HideY()
	boxes.Y.Min, boxes.Y.Max = 0.7-float64(len(chart.Samples)), 0.7
	p.figure("chart", chart.Caption, p.svg(chart.Caption, "any", chartWidth, framed(boxes, max(chartHeight, 50+42*vg.Length(len(chart.Samples))))), nil)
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

// framed gives a plot its margins on a screen.
func framed(p *plot.Plot, height vg.Length) drawing {
	return drawing{height, func(c draw.Canvas) { p.Draw(draw.Crop(c, 8, -6, 2, -6)) }}
}

// svg draws a chart. Its class names the screens that show it.
func (p *Page) svg(caption, class string, width vg.Length, d drawing) string {
	canvas := vgsvg.New(width, d.height)
	d.draw(draw.New(canvas))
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
