// Package backdrop reads the lines and areas of a layer, such as streets or boundaries, into the
// coordinates of a map. They are only drawn, so it is content with less than a distance would need.
package backdrop

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/grasp/grasp/internal/input/crs"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/source"
)

// A Frame is the coordinates of a map.
type Frame struct {
	// System is that of the map's own input, or nil if it states none.
	System *crs.System
	// Degrees says that the map is in longitude and latitude. If not, it is in metres on the system's grid.
	Degrees bool
	// Box holds the places of the map.
	Box orb.Bound
}

// Shapes are in the coordinates of a frame.
type Shapes struct {
	Lines orb.MultiLineString
	Areas orb.MultiPolygon
}

// Read takes a layer of a GIS, or a table with a column of geometries.
func Read(files source.Settings, name string, frame Frame) (shapes Shapes, _ error) {
	f, err := files.Load(name)
	if err != nil {
		return shapes, err
	}
	stated := f.SystemBeside()
	if f.Layer == nil {
		stated, err = shapes.addCells(f, stated)
	} else {
		stated = f.Layer.System
		shapes.add(orb.Collection(f.Layer.Shapes))
	}
	if err != nil {
		return Shapes{}, err
	} else if shapes.Lines == nil && shapes.Areas == nil {
		return shapes, f.Errorf(0, "it has no lines or areas to draw").Try("give a GeoPackage, a shapefile, GeoJSON, or a table with well-known text")
	}
	all := orb.Collection{shapes.Lines, shapes.Areas}
	move, err := frame.from(f, stated, all.Bound())
	if err != nil {
		return Shapes{}, err
	}
	if !project.Collection(all, move).Bound().Intersects(frame.Box) {
		f.Notef(0, "none of it lies among the places of the map").Try("see that it states its coordinate system")
	}
	return shapes, nil
}

func (s *Shapes) add(shape orb.Geometry) {
	switch shape := shape.(type) {
	case orb.LineString:
		if len(shape) > 1 {
			s.Lines = append(s.Lines, shape)
		}
	case orb.MultiLineString:
		for _, line := range shape {
			s.add(line)
		}
	case orb.Collection:
		for _, part := range shape {
			s.add(part)
		}
	default:
		s.Areas = append(s.Areas, layer.Area(shape)...)
	}
}

// addCells adds every cell that is a geometry. It returns the system that they state, or else the given one.
func (s *Shapes) addCells(f *source.File, system string) (string, error) {
	rows := csv.NewReader(strings.NewReader(f.Text))
	rows.FieldsPerRecord, rows.LazyQuotes, rows.ReuseRecord = -1, true, true
	header, _, _ := strings.Cut(f.Text, "\n")
	if at := strings.IndexAny(header, "\t;,"); at >= 0 && !layer.IsShape(header) {
		rows.Comma = rune(header[at])
	} else {
		rows.Comma = '\t' // There is one column, whose commas may not be quoted.
	}
	for row, err := rows.Read(); err == nil; row, err = rows.Read() { // With lazy quotes, only the end is an error.
		at := slices.IndexFunc(row, layer.IsShape)
		if at < 0 {
			continue
		}
		shape, code, err := layer.ParseCell(row[at])
		if err == nil {
			shape, err = layer.Checked(shape)
		}
		if line, _ := rows.FieldPos(at); err != nil {
			return "", f.Errorf(line, "%v", err)
		} else if s.add(shape); code != 0 {
			system = fmt.Sprint("EPSG:", code)
		}
	}
	return system, nil
}

// from returns the way into the frame from the system that a file states.
func (m Frame) from(f *source.File, stated string, box orb.Bound) (orb.Projection, error) {
	own, to := m.System, m.System
	earth := orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{360, 90}}
	if to == nil && m.Degrees {
		to = crs.WGS84
	}
	var err error
	switch {
	case to == nil: // The map is tied to no place on the Earth.
		return func(p orb.Point) orb.Point { return p }, nil
	case stated != "":
		if own, err = crs.Parse(stated); err != nil {
			return nil, f.Errorf(0, "its coordinate system %v", err).Try("convert it to %s with ogr2ogr -t_srs", to)
		}
	case earth.Union(box) == earth && (f.GeoJSON || !to.Geographic):
		own = crs.WGS84
	case own == nil:
		own = to
	}
	switch {
	case !m.Degrees && own.Same(to):
		return func(p orb.Point) orb.Point { return orb.Point{p[0] * to.Unit, p[1] * to.Unit} }, nil
	case !own.HasDegrees() || !to.HasDegrees():
		return nil, f.Errorf(0, "it is in %s, which grasp cannot bring together with the map", own).Try("convert it to %s with ogr2ogr -t_srs", to)
	case !own.SharesDatum(to):
		f.Notef(0, "it is in %s, on another datum than %s, so it may be drawn some hundred metres off", own, to)
	}
	if m.Degrees {
		return own.ToDegrees, nil
	}
	return func(p orb.Point) orb.Point {
		p = to.FromDegrees(own.ToDegrees(p))
		return orb.Point{p[0] * to.Unit, p[1] * to.Unit}
	}, nil
}
