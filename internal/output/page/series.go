package page

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A pen draws one series. Its dashes and its mark tell lines apart in grey, and the
// dashes let one line show through another.
type pen struct {
	color  Color
	dashes []vg.Length
	mark   mark
}

var (
	// After Okabe and Ito's come five more that are far from them and from each other.
	seriesColors = []Color{Blue, Orange, Green, Vermillion, Purple, SkyBlue, Black, 0x882255, 0x999933, 0x332288, 0x8c510a, 0x777777}
	seriesDashes = [][]vg.Length{nil, {7, 3}, {2, 2}, {7, 2, 2, 2}, {12, 3}}
	seriesMarks  = []mark{
		{corners: 16, outer: 0.9}, {corners: 4, turn: 0.5, outer: 1.1, hollow: true}, {corners: 3, outer: 1.25},
		{corners: 4, outer: 1.2, hollow: true}, {corners: 4, turn: 0.5, outer: 1.1}, {corners: 16, outer: 0.9, hollow: true},
		{corners: 3, turn: 0.5, outer: 1.25}, {corners: 3, outer: 1.25, hollow: true}, {corners: 5, outer: 1.4, inner: 0.5},
		{corners: 3, turn: 0.5, outer: 1.25, hollow: true}, {corners: 4, outer: 1.2}, {corners: 4, turn: 0.5, outer: 1.4, inner: 0.15},
	}
)

// penOf returns the pen of series number i. No colour comes twice, and no pair of mark
// and dashes among the first 60.
func penOf(i int) pen {
	p := pen{dashes: seriesDashes[i%len(seriesDashes)], mark: seriesMarks[i%len(seriesMarks)]}
	if i < len(seriesColors) {
		p.color = seriesColors[i]
		return p
	}
	_, hue := math.Modf(float64(i) / math.Phi) // Steps of the golden ratio never return to a hue.
	r, g, b, _ := palette.HSVA{H: hue, S: 0.8, V: 0.7, A: 1}.RGBA()
	p.color = Color(r>>8<<16 | g>>8<<8 | b>>8)
	return p
}

func (p pen) line(l look) draw.LineStyle {
	style := draw.LineStyle{Color: l.ink(p.color), Width: 2 * l.unit}
	for _, dash := range p.dashes {
		style.Dashes = append(style.Dashes, dash*l.unit)
	}
	return style
}

// A mark is a regular polygon, or a star.
type mark struct {
	corners      int
	turn         float64 // from a corner at the top, in corners
	outer, inner float64 // radii, chosen so that all marks look equally large; a star has an inner one
	hollow       bool
}

// markSize is the radius of a mark on a screen.
const markSize = 4.4

func (m mark) outline(at vg.Point, size vg.Length) (points []vg.Point) {
	for i := range m.corners {
		for half, radius := range []float64{m.outer, m.inner} {
			if sin, cos := math.Sincos(2 * math.Pi * (float64(i) + float64(half)/2 + m.turn) / float64(m.corners)); radius > 0 {
				points = append(points, at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(size*vg.Length(radius))))
			}
		}
	}
	return points
}

func (l look) ink(c Color) color.Color {
	shaded := func(part Color) uint8 { return uint8(l.shade * float64(part&0xff)) }
	return color.NRGBA{R: shaded(c >> 16), G: shaded(c >> 8), B: shaded(c), A: 0xff}
}

func (p pen) drawMark(c draw.Canvas, l look, at vg.Point) {
	var path vg.Path
	for i, point := range p.mark.outline(at, markSize*l.unit) {
		if i == 0 {
			path.Move(point)
		} else {
			path.Line(point)
		}
	}
	path.Close()
	if c.SetColor(l.ink(p.color)); p.mark.hollow {
		c.SetColor(color.White)
	}
	c.Fill(path)
	c.SetLineStyle(draw.LineStyle{Color: l.ink(p.color), Width: 1.2 * l.unit})
	c.Stroke(path)
}

// markSVG draws the mark for a legend in HTML, whose y grows downwards.
func (p pen) markSVG(x, y vg.Length) string {
	var points strings.Builder
	for _, point := range p.mark.outline(vg.Point{X: x, Y: -y}, markSize) {
		fmt.Fprintf(&points, "%.1f,%.1f ", point.X, -point.Y)
	}
	fill := p.color
	if p.mark.hollow {
		fill = White
	}
	return fmt.Sprintf(`<polygon points="%s" fill="%s" stroke="%s" stroke-width="1.2"/>`, points.String(), fill, p.color)
}

// marks puts a pen's mark along a line of steps, at even distances. Each series has
// its own phase, so the marks of lines that coincide take turns.
type marks struct {
	pen
	look
	points []Point
	count  int     // across the whole chart
	phase  float64 // from 0 to 1
}

func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	last, at, drawn := m.points[len(m.points)-1], 0, false
	for i := range m.count {
		x := p.X.Min + (p.X.Max-p.X.Min)*(float64(i)+m.phase)/float64(m.count)
		if x < m.points[0].X || x > last.X {
			continue
		}
		for at+1 < len(m.points) && m.points[at+1].X <= x {
			at++
		}
		m.drawMark(c, m.look, vg.Point{X: toX(x), Y: toY(m.points[at].Y)})
		drawn = true
	}
	if !drawn {
		m.drawMark(c, m.look, vg.Point{X: toX(last.X), Y: toY(last.Y)})
	}
}
