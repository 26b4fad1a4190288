package report

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/problem"
)

// How much of the demand is drawn, so that a page stays under 5 MB.
const (
	mostDots     = 200_000 // beyond it, close dots are drawn as one
	mostRays     = 3000    // lines from a site to the demand that it serves
	outlineBytes = 2_800_000
)

// servedColors tell apart the sites that serve the demand. None is like uncoveredColor.
// Those that package page lacks are from Paul Tol's scheme for colour-blind readers.
var servedColors = []page.Color{page.Blue, page.Green, page.Purple, page.SkyBlue, 0x999933, 0x332288}

// drawDemand draws the areas, and a dot in one of three sizes for each other element.
// It reports whether the sizes differ.
func (c *canvas) drawDemand() (sized bool) {
	p := c.in.Problem
	colors, colorOf := c.demandColors()
	outlined := c.drawAreas(colors, colorOf)
	c.drawRays(colorOf)

	mean := float64(p.Total()) / float64(max(p.NumElements(), 1))
	dots := map[page.Color]*[3][]image.Point{} // by size
	for _, color := range colors {
		dots[color] = new([3][]image.Point)
	}
	for e := range p.Elements() {
		if outlined && len(c.g.Areas[e]) > 0 || !c.g.Demand[e].Known() {
			continue
		}
		size := 1
		if weight := float64(p.Weight(e)); weight < mean/2 {
			size = 0
		} else if weight > mean*1.5 {
			size = 2
		}
		sized = sized || size != 1
		layer := &dots[colorOf(e)][size]
		*layer = append(*layer, c.spot(c.g.Demand[e]))
	}
	// Dots are as large as their number allows, but stay small beside a circle.
	n, grid := float64(p.NumElements()+1), 1
	diameter := min(44, 1300/math.Sqrt(n))
	if _, radius := c.in.radii(); c.in.hasCircles() {
		diameter = min(diameter, max(radius*c.zoom/5, 2000/n))
	}
	if diameter = max(diameter, 7); p.NumElements() > mostDots {
		grid, diameter = 12, 12
	}
	for _, color := range colors {
		for size, factor := range []float64{0.65, 1, 1.4} {
			c.drawDots(dots[color][size], grid, color, diameter*factor, "round")
		}
	}
	return sized
}

// demandColors returns the colours in the order of drawing, and adds them to the legend.
// A circle shows which site covers a place. A travel time has none, so the colour does.
// Under bands, the colour is that of the band.
func (c *canvas) demandColors() (colors []page.Color, colorOf func(problem.Element) page.Color) {
	shape, sites := page.Dot, c.siteColors()
	if c.g.Areas != nil {
		shape = page.Patch
	}
	key := func(label string, color page.Color) {
		c.legend = append(c.legend, page.Key{Label: label, Color: color, Shape: shape})
	}
	var bandOf []int
	colors, twice := []page.Color{coveredColor}, coveredColor
	switch {
	case len(c.CoveredBands) > 1:
		colors = bandColors(len(c.CoveredBands))
		for i, color := range colors {
			key(c.sayBand(i, c.distance), color)
		}
		bandOf = c.innermostBands()
	case c.showsShifts():
		key(c.done+" as before", coveredColor)
	case sites != nil:
		colors = slices.Clip(servedColors)
		label := fmt.Sprintf("%s%s, in the colour of the nearest %s", c.done, c.within(), c.site.one)
		if c.allocated != nil {
			label = "served, in the colour of its " + c.site.one
		}
		c.legend = append(c.legend, page.Key{Label: label, Shape: shape, Colors: colors[:min(len(colors), len(sites))]})
	case (c.g.Areas != nil || c.scored()) && slices.ContainsFunc(c.services, func(s service) bool { return s.count > 1 }):
		colors, twice = append(colors, page.Blue), page.Blue
		key(c.done+" once", coveredColor)
		key(c.done+" more than once", twice)
	default:
		key(c.done, coveredColor)
	}
	key("not "+c.done, uncoveredColor)
	colors = append(colors, uncoveredColor)
	shifted := map[shift]page.Color{}
	for i, how := range []shift{gained, lost} {
		if color := [...]page.Color{gainedColor, lostColor}[i]; c.showsShifts() && slices.Contains(c.before.shifts, how) {
			colors, shifted[how] = append(colors, color), color
			key("cover "+string(how), color)
		}
	}
	return colors, func(e problem.Element) page.Color {
		switch s := c.services[e]; {
		case len(shifted) > 0 && c.before.shifts[e] != same:
			return shifted[c.before.shifts[e]]
		case s.count == 0:
			return uncoveredColor
		case bandOf != nil:
			return colors[max(bandOf[e], 0)]
		case sites != nil:
			return sites[max(s.nearest, 0)]
		case s.count > 1:
			return twice
		}
		return coveredColor
	}
}

// showsShifts reports whether the colours say who gains and who loses.
func (c *canvas) showsShifts() bool { return c.before != nil && len(c.CoveredBands) <= 1 }

// rayed reports whether lines and colours show who goes where, as no circle does.
func (c *canvas) rayed() bool { return c.in.Travel != nil || c.allocated != nil }

// bandColors returns n blues in even steps, from the darkest for the innermost band.
func bandColors(n int) []page.Color {
	const darkest, palest page.Color = 0x00366b, 0x8ccbf0
	colors := make([]page.Color, n)
	for i := range colors {
		for _, shift := range []int{0, 8, 16} {
			from, to := int(darkest>>shift&0xff), int(palest>>shift&0xff)
			colors[i] |= page.Color(from+(to-from)*i/(n-1)) << shift
		}
	}
	return colors
}

// siteColors returns a colour for each chosen site of a travel table, or nil if there is none or the colours are
// those of bands or of gains. Each takes the one whose nearest earlier use is farthest away, so that neighbours differ.
func (c *canvas) siteColors() []page.Color {
	if !c.rayed() || len(c.Selected) == 0 || len(c.CoveredBands) > 1 || c.showsShifts() {
		return nil
	}
	const compared = 1000 // earlier sites; it keeps the time in proportion to their number
	colors, places := make([]page.Color, len(c.Selected)), make([]format.Point, len(c.Selected))
	for i, pick := range c.Selected {
		places[i] = c.project(c.g.Sites[pick.Set])
		gaps := slices.Repeat([]float64{math.Inf(1)}, len(servedColors))
		for j := max(0, i-compared); j < i; j++ {
			gap, at := math.Hypot(places[i].X-places[j].X, places[i].Y-places[j].Y), slices.Index(servedColors, colors[j])
			if math.IsNaN(gap) { // A site without a place still uses its colour.
				gap = math.MaxFloat64
			}
			gaps[at] = min(gaps[at], gap)
		}
		colors[i] = servedColors[slices.Index(gaps, slices.Max(gaps))]
	}
	return colors
}

// drawRays joins each covered place of a travel table to the site that serves it.
func (c *canvas) drawRays(colorOf func(problem.Element) page.Color) {
	if !c.rayed() || c.Elements-c.Uncovered > mostRays {
		return
	}
	c.WriteString(`<g stroke-width="4" stroke-opacity=".45">`)
	for t := range c.trips(c.services) {
		if site, place := c.g.Sites[c.Selected[t.site].Set], c.g.Demand[t.element]; t.covered && site.Known() && place.Known() {
			from, to := c.spot(site), c.spot(place)
			fmt.Fprintf(c, `<path stroke="%s" d="M%d %d %d %d"/>`, colorOf(t.element), from.X, from.Y, to.X, to.Y)
		}
	}
	c.WriteString("</g>")
}

// drawAreas draws the outlines in as much detail as there is room for. It reports false
// if there are none, or so many that they must be dots.
func (c *canvas) drawAreas(colors []page.Color, colorOf func(problem.Element) page.Color) bool {
	if c.g.Areas == nil {
		return false
	}
	for tolerance := 1.0; tolerance <= coarsest; tolerance *= 3 {
		paths, size := map[page.Color]*areaPath{}, 0
		for _, color := range colors {
			paths[color] = new(areaPath)
		}
		for e := 0; e < len(c.g.Areas) && size <= outlineBytes; e++ {
			path := paths[colorOf(problem.Element(e))]
			before := len(path.text)
			path.add(c, c.g.Areas[e], tolerance)
			size += len(path.text) - before
		}
		if size > outlineBytes {
			continue
		}
		border := min(5, 80/math.Sqrt(float64(len(c.g.Areas))))
		for _, color := range colors {
			fmt.Fprintf(c, `<path fill="%s" fill-opacity="%g" stroke="#fff" stroke-width="%.1f" stroke-linejoin="round" d="%s"/>`,
				color, page.PatchOpacity, border, paths[color].text)
		}
		return true
	}
	return false
}

// An areaPath is the data of an SVG path, in relative steps, which are the shortest.
type areaPath struct {
	text []byte
	at   image.Point
}

// add turns holes against their outlines, so that they stay empty while areas may overlap.
// An area that is too small to have a shape becomes a small square.
func (path *areaPath) add(c *canvas, area orb.MultiPolygon, tolerance float64) {
	var speck *orb.Point
	before := len(path.text)
	for _, polygon := range area {
		for i, ring := range polygon {
			drawn := make(orb.Ring, len(ring))
			for j, p := range ring {
				at := c.spot(format.Point{X: p[0], Y: p[1]})
				drawn[j] = orb.Point{float64(at.X), float64(at.Y)}
				speck = &drawn[0]
			}
			if drawn = simplify.DouglasPeucker(tolerance).Ring(drawn); len(drawn) < 4 {
				continue
			}
			if (drawn.Orientation() == orb.CW) == (i == 0) {
				drawn.Reverse()
			}
			path.addRing(drawn[:len(drawn)-1])
		}
	}
	if len(path.text) == before && speck != nil {
		x, y, size := speck[0], speck[1], max(tolerance, 6)
		path.addRing(orb.Ring{{x, y}, {x + size, y}, {x + size, y + size}, {x, y + size}})
	}
}

func (path *areaPath) addRing(corners orb.Ring) {
	last := path.at
	path.text = append(path.text, 'm')
	for i, p := range corners {
		at := image.Pt(int(p[0]), int(p[1]))
		for j, step := range [2]int{at.X - last.X, at.Y - last.Y} {
			if step >= 0 && i+j > 0 {
				path.text = append(path.text, ' ')
			}
			path.text = strconv.AppendInt(path.text, int64(step), 10)
		}
		if last = at; i == 0 {
			path.at = at // where closing the ring leads back to
		}
	}
	path.text = append(path.text, 'z')
}
