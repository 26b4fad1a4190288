package report

import (
	"cmp"
	"fmt"
	"html/template"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// Blue against vermillion differs in lightness too, and so in any colour vision.
const (
	coveredColor              = page.SkyBlue
	uncoveredColor            = page.Vermillion
	gainedColor               = page.Blue
	lostColor      page.Color = 0x5c1a00
	radiusColor               = page.Blue
	candidateColor page.Color = 0x6e7781
)

// How much is drawn, so that a page stays small and readable.
const (
	mostRadii      = 5000
	mostCandidates = 1000
	circleCorners  = 60_000 // of all radii together
)

// side is the longer side of the drawing, in its own units, which are whole
// numbers to keep it small.
const side = 4000

// A canvas is a map that is being drawn.
type canvas struct {
	strings.Builder
	writer
	g             *format.Geometry
	project       func(format.Point) format.Point
	circles       [][]format.Point
	left, top     float64
	zoom          float64 // units of the drawing for one of the plane
	width, height int
	legend        []page.Key
	backdropCut   bool // There was no room for all of it.
}

// addMap adds a map to scale, if there are coordinates: the demand, covered or not, and
// the sites with what they reach.
func (w writer) addMap() {
	if w.in.Geometry == nil {
		return
	}
	c := w.newCanvas()
	// A tall map gets more than a screen, or a long island would be a sliver.
	fmt.Fprintf(c, `<svg viewBox="0 0 %d %d" style="--tallest:%dpx" role="img" aria-label="Map of the chosen sites and the demand">`,
		c.width, c.height, c.tallest())
	caption := fmt.Sprintf("The %s and the %s, to scale", w.site.many, w.place.many)
	if c.drawBackdrop(); c.drawDemand() {
		caption += "; a larger dot has more " + w.weights()
	}
	c.drawRadii()
	c.drawCandidates()
	c.drawParts()
	c.drawSites()
	c.WriteString("</svg>")
	w.page.Figure(caption, template.HTML(c.String()), c.legend...) // Every name in it is escaped.
	if c.backdropCut {
		w.page.Note("The backdrop has more lines than a page has room for, so some are left out.")
	}

	unknown := func(points []format.Point) (n float64) {
		for _, p := range points {
			if !p.Known() {
				n++
			}
		}
		return n
	}
	var sites []format.Point
	for _, pick := range w.Selected {
		sites = append(sites, c.g.Sites[pick.Set])
	}
	if unknown(sites)+unknown(c.g.Demand) > 0 {
		w.page.Note(fmt.Sprintf("Not on the map, for want of coordinates: %s of the chosen %s, and %s.",
			words.Grouped(unknown(sites)), w.site.many, w.place.count(unknown(c.g.Demand))))
	}
}

// tallest is the most pixels that the map may be high.
func (c *canvas) tallest() int {
	return int(900 * math.Sqrt(float64(max(c.height, c.width))/float64(c.width)))
}

func (w writer) newCanvas() *canvas {
	g := w.in.Geometry
	c := &canvas{writer: w, g: g, project: projection(g)}
	low, high := format.Point{X: math.Inf(1), Y: math.Inf(1)}, format.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	show := func(points ...format.Point) {
		for _, p := range points {
			if p.Known() {
				p = c.project(p)
				low, high = format.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, format.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
			}
		}
	}
	show(g.Demand...)
	areas := slices.Clip(g.Areas)
	for i := 0; w.in.hasCatchments() && i < len(w.Selected); i++ {
		areas = append(areas, w.in.catchment(w.Selected[i].Set))
	}
	for _, area := range areas {
		for _, polygon := range area {
			for _, ring := range polygon {
				for _, p := range ring {
					show(format.Point{X: p[0], Y: p[1]})
				}
			}
		}
	}
	for _, site := range append(w.Sets(), w.droppedSets()...) {
		show(g.Sites[site])
	}
	if w.in.hasCircles() && !math.IsInf(g.Radius, 1) && len(w.Selected) <= mostRadii {
		for i, pick := range w.Selected {
			c.circles = append(c.circles, circle(g, g.Sites[pick.Set], g.RadiusOf(pick.Set), min(circlePoints, circleCorners/len(w.Selected))))
			show(c.circles[i]...)
		}
	}
	if low.X > high.X { // There is nothing to show.
		low, high = format.Point{}, format.Point{}
	}
	const margin, footer = side / 40, side / 25
	c.zoom = 1
	if span := max(high.X-low.X, high.Y-low.Y); span > 1e-300 {
		c.zoom = (side - 2*margin) / span
	}
	c.width = max(int((high.X-low.X)*c.zoom)+2*margin, side*3/5)
	c.height = int((high.Y-low.Y)*c.zoom) + 2*margin + footer
	c.left, c.top = (low.X+high.X)/2-float64(c.width)/2/c.zoom, high.Y+margin/c.zoom
	return c
}

func (c *canvas) spot(p format.Point) image.Point {
	p = c.project(p)
	return image.Pt(int(math.Round((p.X-c.left)*c.zoom)), int(math.Round((c.top-p.Y)*c.zoom)))
}

func (c *canvas) drawRadii() {
	if len(c.circles) == 0 && !c.in.hasCatchments() {
		return
	}
	bands, tint := c.CoveredBands, ".06"
	if len(bands) > 1 { // Where circles overlap, the tint would pass for an inner band.
		tint = "0"
	}
	numbers := c.numbers()
	for _, numbered := range []bool{false, true} { // The sites that are folded away get a faint line.
		var sites []problem.Set
		style := `fill="none" stroke-width="3" stroke-opacity=".3"`
		if numbered {
			style = fmt.Sprintf(`fill="%s" fill-opacity="%s" stroke-width="4"`, radiusColor, tint)
		}
		fmt.Fprintf(c, `<g %s stroke="%s" stroke-linejoin="round">`, style, radiusColor)
		for i, pick := range c.Selected {
			switch {
			case numbered != (numbers[i] != ""):
			case c.circles != nil:
				c.drawRing(c.circles[i])
			default:
				sites = append(sites, pick.Set)
			}
		}
		c.drawCatchments(sites)
		c.WriteString("</g>")
	}
	label := cmp.Or(strings.TrimSpace(c.within()), "its radius")
	if c.in.hasCatchments() {
		label = "its catchment area"
	}
	if len(bands) > 1 && len(bands)*len(c.circles) <= mostRadii {
		fmt.Fprintf(c, `<g fill="none" stroke="%s" stroke-width="3" stroke-dasharray="14 10">`, radiusColor)
		for _, band := range bands[:len(bands)-1] {
			for _, pick := range c.Selected {
				c.drawRing(circle(c.g, c.g.Sites[pick.Set], band.Radius, min(circlePoints, circleCorners/len(bands)/len(c.circles))))
			}
		}
		c.WriteString("</g>")
		label += "; the inner bands are dashed"
	}
	c.legend = append(c.legend, page.Key{Label: label, Color: radiusColor, Shape: page.Ring})
}

func (c *canvas) drawRing(ring []format.Point) {
	c.WriteString(`<path d="M`)
	for _, p := range ring {
		at := c.spot(p)
		fmt.Fprintf(c, "%d %d ", at.X, at.Y)
	}
	c.WriteString(`z"/>`)
}

// drawCandidates draws the sites that were not chosen, unless the demand shows them already.
func (c *canvas) drawCandidates() {
	if len(c.g.Sites) > mostCandidates || slices.Equal(c.g.Sites, c.g.Demand) {
		return
	}
	var spots []image.Point
	taken := map[problem.Set]bool{}
	for _, set := range append(c.Sets(), c.today...) {
		taken[set] = true
	}
	for set, site := range c.g.Sites {
		if site.Known() && !taken[problem.Set(set)] {
			spots = append(spots, c.spot(site))
		}
	}
	if spots == nil {
		return
	}
	c.drawDots(spots, 1, candidateColor, min(26, 260/math.Sqrt(float64(len(spots)+1))), "square")
	c.legend = append(c.legend, page.Key{Label: "not chosen", Color: candidateColor, Shape: page.Square})
}

// drawDots draws one dot for each cell of a grid that has any. A dot is a line of
// no length, the shortest thing that SVG has.
func (c *canvas) drawDots(spots []image.Point, grid int, color page.Color, diameter float64, shape string) {
	if len(spots) == 0 {
		return
	}
	for i, at := range spots {
		spots[i] = at.Div(grid).Mul(grid)
	}
	slices.SortFunc(spots, func(a, b image.Point) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
	fmt.Fprintf(c, `<path stroke="%s" stroke-width="%.1f" stroke-linecap="%s" d="`, color, diameter, shape)
	var last, length image.Point
	if shape == "square" { // Without a direction, it would not be drawn in a PDF.
		length.X = 1
	}
	for _, at := range slices.Compact(spots) {
		fmt.Fprintf(c, "m%d %dh%d", at.X-last.X, at.Y-last.Y, length.X)
		last = at.Add(length)
	}
	c.WriteString(`"/>`)
}
