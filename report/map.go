package report

import (
	"cmp"
	"fmt"
	"html"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/page"
)

// Blue against vermillion differs in lightness too, and so in any colour vision.
const (
	coveredColor              = page.SkyBlue
	uncoveredColor            = page.Vermillion
	radiusColor               = page.Blue
	siteColor                 = page.Black
	candidateColor page.Color = 0x6e7781
)

// How much is drawn, so that a page stays small and readable.
const (
	mostDots       = 200_000 // beyond it, close dots are drawn as one
	mostRadii      = 5000
	mostCandidates = 1000
	mostLabels     = 99
)

// addMap adds a map to scale: the demand, covered or not, and the chosen sites with
// their radii.
func (a *Answer) addMap(p *page.Page) {
	c := a.newCanvas()
	legend := []page.Key{{Label: "covered", Color: coveredColor}, {Label: "not covered", Color: uncoveredColor}}
	// A tall map gets more than a screen, or a long island would be a sliver.
	fmt.Fprintf(c, `<svg viewBox="0 0 %d %d" style="max-height:%drem" role="img" aria-label="Map of the chosen sites and the demand">`,
		c.width, c.height, 56*max(c.height, c.width)/c.width)
	caption := "Chosen sites and the demand, to scale"
	if c.drawDemand() {
		caption += "; a larger dot weighs more"
	}
	if len(c.circles) > 0 {
		c.drawRadii()
		legend = append(legend, page.Key{Label: "within " + c.distance(a.in.Geometry.Radius), Color: radiusColor, Shape: page.Ring})
	}
	legend = append(legend, page.Key{Label: "chosen site", Color: siteColor})
	if g := a.in.Geometry; len(g.Sites) <= mostCandidates && !slices.Equal(g.Sites, g.Demand) {
		c.drawCandidates()
		legend = append(legend, page.Key{Label: "other site", Color: candidateColor, Shape: page.Square})
	}
	c.drawSites()
	c.drawScale()
	c.WriteString("</svg>")
	p.Figure(caption, template.HTML(c.String()), legend...) // Every name in it is escaped.
}

// side is the longer side of the drawing, in its own units, which are whole
// numbers to keep it small.
const side = 4000

// A canvas is a map that is being drawn.
type canvas struct {
	strings.Builder
	Instance
	Result        grasp.Result
	project       func(format.Point) format.Point
	circles       [][]format.Point
	left, top     float64
	zoom          float64 // units of the drawing for one of the plane
	width, height int
}

func (a *Answer) newCanvas() *canvas {
	g, picks := a.in.Geometry, a.Selected
	c := &canvas{Instance: a.in, Result: a.Result, project: projection(g)}
	shown := slices.Clone(g.Demand)
	for _, pick := range picks {
		shown = append(shown, g.Sites[pick.Set])
		if len(picks) <= mostRadii {
			c.circles = append(c.circles, circle(g, g.Sites[pick.Set], min(circlePoints, 100_000/len(picks))))
			shown = append(shown, c.circles[len(c.circles)-1]...)
		}
	}
	var low, high format.Point
	for i, p := range shown {
		if p = c.project(p); i == 0 {
			low, high = p, p
		}
		low, high = format.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, format.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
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

type spot struct{ x, y int }

func (c *canvas) place(p format.Point) spot {
	p = c.project(p)
	return spot{int(math.Round((p.X - c.left) * c.zoom)), int(math.Round((c.top - p.Y) * c.zoom))}
}

func (c *canvas) drawRadii() {
	fmt.Fprintf(c, `<g fill="%s" fill-opacity=".06" stroke="%[1]s" stroke-width="4">`, radiusColor)
	for _, ring := range c.circles {
		c.WriteString(`<path d="M`)
		for _, p := range ring {
			at := c.place(p)
			fmt.Fprintf(c, "%d %d ", at.x, at.y)
		}
		c.WriteString(`z"/>`)
	}
	c.WriteString("</g>")
}

// drawDemand draws the dots in three sizes, and reports whether they differ.
func (c *canvas) drawDemand() (sized bool) {
	p := c.Problem
	mean := float64(p.Total()) / float64(max(p.NumElements(), 1))
	var dots [2][3][]spot // by colour and size
	for e, sets := range grasp.Assignments(p, c.Result.Sets()) {
		size := 1
		if weight := float64(p.Weight(e)); weight < mean/2 {
			size = 0
		} else if weight > mean*1.5 {
			size = 2
		}
		sized = sized || size != 1
		layer := &dots[1-min(len(sets), 1)][size]
		*layer = append(*layer, c.place(c.Geometry.Demand[e]))
	}
	diameter := max(7, min(44, 1300/math.Sqrt(float64(p.NumElements()+1)), max(c.Geometry.Radius*c.zoom/5, 2000/float64(p.NumElements()+1))))
	grid := 1
	if p.NumElements() > mostDots {
		grid, diameter = 12, 12
	}
	for i, color := range []page.Color{coveredColor, uncoveredColor} {
		for size, factor := range []float64{0.65, 1, 1.4} {
			c.drawDots(dots[i][size], grid, color, diameter*factor, "round")
		}
	}
	return sized
}

// drawDots draws one dot for each cell of a grid that has any. A dot is a line of
// no length, the shortest thing that SVG has.
func (c *canvas) drawDots(spots []spot, grid int, color page.Color, diameter float64, shape string) {
	if len(spots) == 0 {
		return
	}
	for i, at := range spots {
		spots[i] = spot{at.x / grid * grid, at.y / grid * grid}
	}
	slices.SortFunc(spots, func(a, b spot) int { return cmp.Or(a.y-b.y, a.x-b.x) })
	fmt.Fprintf(c, `<path stroke="%s" stroke-width="%.1f" stroke-linecap="%s" d="`, color, diameter, shape)
	var last spot
	for _, at := range slices.Compact(spots) {
		fmt.Fprintf(c, "m%d %dh0", at.x-last.x, at.y-last.y)
		last = at
	}
	c.WriteString(`"/>`)
}

func (c *canvas) drawCandidates() {
	var spots []spot
	for _, site := range c.Geometry.Sites {
		spots = append(spots, c.place(site))
	}
	c.drawDots(spots, 1, candidateColor, min(26, 400/math.Sqrt(float64(len(spots)))), "square")
}

// drawSites numbers the chosen sites as the table does, if they are few.
func (c *canvas) drawSites() {
	picks := c.Result.Selected
	var spots []spot
	for _, pick := range picks {
		spots = append(spots, c.place(c.Geometry.Sites[pick.Set]))
	}
	if len(picks) > mostLabels {
		c.drawDots(spots, 1, siteColor, max(6, 300/math.Sqrt(float64(len(picks)))), "round")
		return
	}
	radius := min(58, max(24, int(c.Geometry.Radius*c.zoom/3)))
	fmt.Fprintf(c, `<g font-size="%d" font-weight="bold" text-anchor="middle">`, radius*5/4)
	for i, at := range spots {
		fmt.Fprintf(c, `<g><title>%s</title><circle cx="%d" cy="%d" r="%d" fill="%s" stroke="#fff" stroke-width="5"/>`,
			html.EscapeString(picks[i].Name), at.x, at.y, radius, siteColor)
		fmt.Fprintf(c, `<text x="%d" y="%d" dy=".35em" fill="#fff">%d</text></g>`, at.x, at.y, i+1)
	}
	c.WriteString("</g>")
}

// drawScale draws a bar of a round length, up to a quarter of the width.
func (c *canvas) drawScale() {
	room := float64(c.width) / 4 / c.zoom
	length := math.Pow10(int(math.Floor(math.Log10(room))))
	for _, factor := range []float64{5, 2} {
		if length*factor <= room {
			length *= factor
			break
		}
	}
	const x, tick = side / 40, side / 160
	y, units := c.height-side/50, int(math.Round(length*c.zoom))
	fmt.Fprintf(c, `<path d="M%d %dv%dh%dv-%[3]d" fill="none" stroke="#000" stroke-width="8"/>`, x, y-tick, tick, units)
	fmt.Fprintf(c, `<text x="%d" y="%d" font-size="%d">%s</text>`, x+units+tick, y, c.width/40, c.distance(length))
}

func (c *canvas) distance(length float64) string {
	unit := ""
	if c.Geometry.Geographic {
		if unit = " m"; length >= 1000 {
			length, unit = length/1000, " km"
		}
	}
	return strconv.FormatFloat(length, 'g', 12, 64) + unit
}
