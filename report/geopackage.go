package report

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/gpkgwrite"
)

// WriteGeoPackage writes layers for a GIS, in the input's coordinate system: the chosen "sites",
// the "reach" of each, the "demand", and the "other_sites", which are closed or not chosen. A reach is a
// circle or a catchment, or with a travel table a line to each place that the site covers.
func (a *Answer) WriteGeoPackage(w io.Writer) error {
	return a.withLayers(func(system gpkgwrite.System, layers ...gpkgwrite.Layer) error {
		return gpkgwrite.Write(w, system, layers...)
	})
}

// SaveGeoPackage writes the same layers to a file, whole or not at all. A GeoPackage that is there keeps all but
// the layers of an earlier answer. If another program has written a layer of one of the names, that is an error.
func (a *Answer) SaveGeoPackage(path string) error {
	return a.withLayers(func(system gpkgwrite.System, layers ...gpkgwrite.Layer) error {
		return gpkgwrite.Save(path, system, layers...)
	})
}

func (a *Answer) withLayers(write func(gpkgwrite.System, ...gpkgwrite.Layer) error) error {
	g := a.in.Geometry
	if g == nil {
		return errors.New("a GeoPackage needs coordinates, and the instance has none")
	}
	system := gpkgwrite.Cartesian
	if s := g.System; s != nil {
		system = gpkgwrite.System{Name: s.Name, Authority: s.Authority, Code: s.Code, WKT: s.WKT}
	} else if g.Geographic {
		system = gpkgwrite.WGS84
	}
	var layers []gpkgwrite.Layer
	all := a.layers()
	for _, l := range slices.Concat(all[len(all)-1:], all[:len(all)-1]) { // A program that reads the first gets the sites.
		layers = append(layers, l.stored(g))
	}
	return write(system, layers...)
}

// stored returns the layer in the input's coordinate system.
func (l layer) stored(g *format.Geometry) gpkgwrite.Layer {
	stored := gpkgwrite.Layer{Name: l.name, Type: l.geometry}
	for _, c := range l.columns {
		stored.Columns = append(stored.Columns, c.name+" "+c.kind)
	}
	stored.Rows = func(yield func(orb.Geometry, []any) bool) {
		for i := range l.features {
			row := make([]any, len(l.columns))
			for j, c := range l.columns {
				row[j] = c.value(i)
				if names, ok := row[j].(nameList); ok {
					row[j] = strings.Join(names, ";")
				}
			}
			shape := l.shape(i)
			if isProjected(g) {
				shape = moved(shape, g.System.Project)
			}
			if !yield(shape, row) {
				return
			}
		}
	}
	return stored
}

// moved returns a copy of a shape in other coordinates.
func moved(shape orb.Geometry, move func(format.Point) format.Point) orb.Geometry {
	if shape == nil {
		return nil
	}
	return project.Geometry(orb.Clone(shape), func(p orb.Point) orb.Point {
		at := move(format.Point{X: p[0], Y: p[1]})
		return orb.Point{at.X, at.Y}
	})
}
