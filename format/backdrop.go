package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/backdrop"
	"github.com/grasp/grasp/internal/input/crs"
	"github.com/grasp/grasp/internal/output/spell"
)

// A Backdrop is lines and areas to draw under a map, in the coordinates of its [Geometry].
type Backdrop struct {
	Lines orb.MultiLineString
	Areas orb.MultiPolygon
	Notes []string // what was assumed in reading it
}

// ReadBackdrop reads a layer of a GIS, or a table with a column of geometries, for the map of g. A name such
// as "town.gpkg#streets" stands for one layer of a file. Of the options it takes Open, Encoding and Limits.
func ReadBackdrop(name string, g *Geometry, options Options) (Backdrop, error) {
	var places orb.MultiPoint
	for _, at := range slices.Concat(g.Sites, g.Demand) {
		if at.Known() {
			places = append(places, orb.Point{at.X, at.Y})
		}
	}
	frame := backdrop.Frame{Degrees: g.Geographic, Box: places.Bound()}
	if s := g.System; s != nil {
		frame.System, _ = crs.Parse(cmp.Or(s.WKT, fmt.Sprint(s.Code))) // Without one, the coordinates are taken as they are.
	}
	files := options.files()
	files.Beside = true
	shapes, err := backdrop.Read(files, name, frame)
	export(&err)
	return Backdrop{shapes.Lines, shapes.Areas, spell.Notes(*files.Notes)}, err
}
