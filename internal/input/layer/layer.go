// Package layer reads the features of a GIS: a GeoPackage, a shapefile, or a geometry
// in a cell. It knows nothing of sets, and leaves coordinates as they are.
package layer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/shell"
)

// A Layer is a table of features.
type Layer struct {
	Name   string // within its file, if that can hold several
	Fields []string
	// Key is the field in which the file numbers its features, or "".
	Key string
	// Rows has a cell for each field, and a last one that stands for the shape.
	Rows lex.Features
	// Shapes has each feature's geometry, or nil where that is empty. A table without geometry has none.
	Shapes []orb.Geometry
	// System is the coordinate system as the file states it, by its code or in well-known text, or "".
	System string
	Notes  fault.Notes // without a place
}

// Settings say which layer to read, and how.
type Settings struct {
	File     string // for messages
	Layer    string // "" if the file should have just one
	Encoding string // of a shapefile's attributes, in place of what it states
	MaxBytes int
}

// EndFeature ends a row. With its last cell, that of a feature without attributes is not blank.
func (l *Layer) EndFeature() {
	if l.Shapes == nil {
		l.Rows.EndRow("")
	} else {
		l.Rows.EndRow("shape")
	}
}

// choose returns the layer that was asked for, or else the only one of the likely ones.
func (s Settings) choose(names, likely []string) (string, error) {
	switch at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(decode.Plain(name), decode.Plain(s.Layer)) }); {
	case len(names) == 0:
		return "", errors.New("there is no layer of features in this file")
	case at >= 0:
		return names[at], nil
	case s.Layer != "":
		return "", fmt.Errorf("there is no layer %s; the layers are %s", fault.Quote(s.Layer), fault.QuoteAll(names))
	case len(likely) == 0:
		likely = names
	}
	if len(likely) > 1 {
		return "", fmt.Errorf("there are several layers, %s; name one, as in %s", fault.QuoteAll(likely), shell.Quote(s.File+"#"+likely[0]))
	}
	return likely[0], nil
}

// IsGeodatabasePart reports whether a file is a table of Esri's file geodatabase, which is a folder.
func IsGeodatabasePart(name string) bool {
	return strings.HasSuffix(strings.ToLower(name), ".gdbtable")
}

// GeodatabaseError says how to convert the geodatabase that GDAL knows as source.
func GeodatabaseError(source string) error {
	return fmt.Errorf("this is a file geodatabase; convert it with ogr2ogr places.gpkg %s", shell.Quote(source))
}

// inFeature is a fault in the feature of that number.
func inFeature(number int, err error) error { return &decode.Error{Line: number, Err: err} }

// Area returns the polygons of a shape, or nil if it has none.
func Area(shape orb.Geometry) (area orb.MultiPolygon) {
	switch shape := shape.(type) {
	case orb.Polygon:
		return Area(orb.MultiPolygon{shape})
	case orb.MultiPolygon:
		for _, polygon := range shape {
			if len(polygon) > 0 && len(polygon[0]) > 0 {
				area = append(area, slices.DeleteFunc(slices.Clone(polygon), func(r orb.Ring) bool { return len(r) == 0 }))
			}
		}
	case orb.Collection:
		for _, part := range shape {
			area = append(area, Area(part)...)
		}
	}
	return area
}

// vertices returns the points of a shape in runs: its rings, its lines, or single points.
func vertices(shape orb.Geometry) (runs [][]orb.Point) {
	switch shape := shape.(type) {
	case orb.Point:
		if !math.IsNaN(shape[0]) || !math.IsNaN(shape[1]) { // or it is how WKB writes an empty one
			runs = append(runs, []orb.Point{shape})
		}
	case orb.MultiPoint:
		for _, p := range shape {
			runs = append(runs, vertices(p)...)
		}
	case orb.LineString:
		if len(shape) > 0 {
			runs = append(runs, shape)
		}
	case orb.MultiLineString:
		for _, line := range shape {
			runs = append(runs, vertices(line)...)
		}
	case orb.Collection:
		for _, part := range shape {
			runs = append(runs, vertices(part)...)
		}
	default:
		for _, ring := range slices.Concat(Area(shape)...) {
			runs = append(runs, ring)
		}
	}
	return runs
}

// Checked returns a shape, or nil if it is empty. Each coordinate must be a number of a size that a map can have.
func Checked(shape orb.Geometry) (orb.Geometry, error) {
	sound := func(p orb.Point) bool { return math.Abs(p[0]) < lex.MaxAmount && math.Abs(p[1]) < lex.MaxAmount }
	if p, ok := shape.(orb.Point); ok && sound(p) {
		return shape, nil
	}
	runs := vertices(shape)
	for _, run := range runs {
		if at := slices.IndexFunc(run, func(p orb.Point) bool { return !sound(p) }); at >= 0 {
			return nil, fmt.Errorf("the geometry has a point at %g, %g, which is no place", run[at][0], run[at][1])
		}
	}
	if runs == nil {
		return nil, nil
	}
	return shape, nil
}

// Centroid returns the centre of mass of a checked shape: of its area, or else of its lines, or else
// of its points. With degrees, a shape may lie across the date line.
func Centroid(shape orb.Geometry, degrees bool) orb.Point {
	if p, ok := shape.(orb.Point); ok {
		return p
	}
	shape = orb.Clone(shape)
	runs := vertices(shape)
	points := orb.MultiPoint(slices.Concat(runs...))
	if box := points.Bound(); degrees && box.Left() >= -180 && box.Left() < -90 && box.Right() > 90 && box.Right() <= 180 &&
		!slices.ContainsFunc(points, func(p orb.Point) bool { return math.Abs(p[0]) < 30 }) {
		for _, run := range append(runs, points) {
			for i, p := range run {
				run[i][0] = math.Mod(p[0]+360, 360)
			}
		}
	}
	var lines orb.MultiLineString
	for _, run := range runs {
		if planar.Length(orb.LineString(run)) > 0 {
			lines = append(lines, run)
		}
	}
	centre, size := planar.CentroidArea(Area(shape))
	switch {
	case size > 0:
	case lines != nil:
		centre, _ = planar.CentroidArea(lines)
	default:
		centre, _ = planar.CentroidArea(points)
	}
	for i, c := range centre { // The digits that depend on the CPU go.
		centre[i], _ = strconv.ParseFloat(strconv.FormatFloat(c, 'e', 11, 64), 64)
	}
	return centre
}
