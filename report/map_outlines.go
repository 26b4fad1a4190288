package report

// This file draws the shapes that a user brings beside the demand: a backdrop, and the catchments of the sites.

import (
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/paulmach/orb"
	orbclip "github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/simplify"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/problem"
)

// Greys that stay behind the demand.
const (
	streetColor   page.Color = 0xb9c0c8
	boundaryColor page.Color = 0x8a939e
	landColor     page.Color = 0xf5f5f2
)

// How much is drawn of each, so that a page stays small.
const backdropBytes, catchmentBytes = 900_000, 600_000

// coarsest is the most that an outline is simplified by: so many units of the drawing, or about 7 pixels.
const coarsest = 27

// toDrawing returns a line in the units of the drawing, without the points that have no place in it.
func (c *canvas) toDrawing(line []orb.Point) (drawn []orb.Point) {
	for _, p := range line {
		at := c.project(format.Point{X: p[0], Y: p[1]})
		if p = (orb.Point{(at.X - c.left) * c.zoom, (c.top - at.Y) * c.zoom}); !math.IsNaN(p[0]+p[1]) && !math.IsInf(p[0]+p[1], 0) {
			drawn = append(drawn, p)
		}
	}
	return drawn
}

// drawBackdrop draws what lies within the map, in as much detail as there is room for.
func (c *canvas) drawBackdrop() {
	if len(c.g.Backdrops) == 0 {
		return
	}
	view := orb.Bound{Max: orb.Point{float64(c.width), float64(c.height)}}.Pad(coarsest) // so that the cuts do not show
	var lines orb.MultiLineString
	var rings []orb.Ring
	for _, backdrop := range c.g.Backdrops {
		for _, line := range backdrop.Lines {
			if drawn := c.toDrawing(line); len(drawn) > 1 {
				lines = append(lines, orbclip.LineString(view, drawn)...)
			}
		}
		for _, polygon := range backdrop.Areas {
			for i, ring := range polygon {
				drawn := orbclip.Ring(view, c.toDrawing(ring))
				if len(drawn) > 0 && (drawn.Orientation() == orb.CW) == (i == 0) { // Holes stay empty, while areas may overlap.
					drawn.Reverse()
				}
				rings = append(rings, drawn)
			}
		}
	}
	var streets, areas areaPath
	full := func() bool { return len(streets.text)+len(areas.text) > backdropBytes }
	for tolerance := 1.0; tolerance == 1 || full() && tolerance <= coarsest; tolerance *= 3 {
		streets, areas = areaPath{}, areaPath{}
		simpler := simplify.DouglasPeucker(tolerance)
		for i := 0; i < len(rings) && !full(); i++ {
			if ring := simpler.Ring(rings[i].Clone()); len(ring) > 3 {
				areas.addRing(ring[:len(ring)-1])
			}
		}
		for i := 0; i < len(lines) && !full(); i++ {
			if box := lines[i].Bound(); box.Right()-box.Left()+box.Top()-box.Bottom() >= tolerance {
				streets.addLine(simpler.LineString(lines[i].Clone()))
			}
		}
	}
	c.backdropCut = full()
	// The inner svg cuts off what lies outside the map, where the page gives the outer one more room.
	fmt.Fprintf(c, `<svg class="backdrop" width="%d" height="%d" stroke-linejoin="round">`, c.width, c.height)
	fmt.Fprintf(c, `<path fill="%s" stroke="%s" stroke-width="5" d="%s"/>`, landColor, boundaryColor, areas.text)
	fmt.Fprintf(c, `<path fill="none" stroke="%s" stroke-width="4" d="%s"/></svg>`, streetColor, streets.text)
}

// addLine adds one that stays open.
func (path *areaPath) addLine(line orb.LineString) {
	path.addRing(orb.Ring(line))
	last := line[len(line)-1]
	path.text, path.at = path.text[:len(path.text)-1], image.Pt(int(last[0]), int(last[1]))
}

// drawCatchments outlines the areas of some sites, each by itself, so that overlaps show.
func (c *canvas) drawCatchments(sites []problem.Set) {
	var text strings.Builder
	for tolerance := 1.0; tolerance <= coarsest; tolerance *= 3 {
		text.Reset()
		for i := 0; i < len(sites) && text.Len() <= catchmentBytes; i++ {
			var path areaPath
			path.add(c, c.in.catchment(sites[i]), tolerance)
			fmt.Fprintf(&text, `<path d="%s"/>`, path.text)
		}
		if text.Len() <= catchmentBytes {
			break
		}
	}
	c.WriteString(text.String())
}
