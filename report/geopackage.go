package report

import (
	"errors"
	"io"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/gpkgwrite"
	"github.com/grasp/grasp/problem"
)

// WriteGeoPackage writes three layers for a GIS, in the input's coordinate system: the
// chosen "sites", the "reach" of each, and the "demand". A reach is a circle, or with
// a travel table a line to each place that the site covers.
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
	services := a.services()
	served := a.served(services)
	reachType := "MULTIPOLYGON"
	if !a.in.hasCircles() {
		reachType = "MULTILINESTRING"
	}
	return write(system,
		a.siteLayer("sites", "POINT", served, func(site problem.Set) orb.Geometry { return placed(g.Sites[site]) }),
		a.siteLayer("reach", reachType, served, a.reach),
		a.demandLayer(services),
	)
}

// placed returns nil for a point that is not known.
func placed(p format.Point) orb.Geometry {
	if !p.Known() {
		return nil
	}
	return orb.Point{p.X, p.Y}
}

// inInputSystem leaves its argument as it is.
func inInputSystem(g *format.Geometry, shape orb.Geometry) orb.Geometry {
	if shape == nil || !isProjected(g) {
		return shape
	}
	return project.Geometry(orb.Clone(shape), func(p orb.Point) orb.Point {
		given := asGiven(g, format.Point{X: p[0], Y: p[1]})
		return orb.Point{given.X, given.Y}
	})
}

func (a *Answer) reach(site problem.Set) orb.Geometry {
	g := a.in.Geometry
	from := g.Sites[site]
	if a.in.hasCircles() {
		if area := reachArea(g, site); len(area) > 0 {
			return area
		}
		return nil
	}
	var lines orb.MultiLineString
	for _, e := range a.in.Problem.Members(site) {
		if to := g.Demand[e]; from.Known() && to.Known() {
			lines = append(lines, orb.LineString{{from.X, from.Y}, {to.X, to.Y}})
		}
	}
	if lines == nil {
		return nil
	}
	return lines
}

func (a *Answer) siteLayer(name, kind string, served []float64, shapeOf func(problem.Set) orb.Geometry) gpkgwrite.Layer {
	return gpkgwrite.Layer{
		Name: name, Type: kind,
		Columns: []string{"id TEXT", "rank MEDIUMINT", "status TEXT", "gain REAL", "loss REAL", "cost REAL", "served REAL", "radius REAL"},
		Rows: func(yield func(orb.Geometry, []any) bool) {
			for i, pick := range a.Selected {
				if !yield(inInputSystem(a.in.Geometry, shapeOf(pick.Set)), []any{
					pick.Name, i + 1, string(a.statusOf(pick.Set)), pick.Gain, pick.Loss, a.in.Problem.StatedCost(pick.Set), served[i], a.in.radiusOf(pick.Set),
				}) {
					return
				}
			}
		},
	}
}

// demandLayer has areas only if every element is one, since a layer has one kind of geometry.
func (a *Answer) demandLayer(services []service) gpkgwrite.Layer {
	g, p := a.in.Geometry, a.in.Problem
	kind, shapeOf := "POINT", func(e problem.Element) orb.Geometry { return placed(g.Demand[e]) }
	isPoint := func(e problem.Element) bool { return len(g.Areas[e]) == 0 && g.Demand[e].Known() }
	if g.Areas != nil && !slices.ContainsFunc(slices.Collect(p.Elements()), isPoint) {
		kind, shapeOf = "MULTIPOLYGON", func(e problem.Element) orb.Geometry {
			if len(g.Areas[e]) == 0 {
				return nil
			}
			return g.Areas[e]
		}
	}
	return gpkgwrite.Layer{
		Name: "demand", Type: kind,
		Columns: []string{"id TEXT", "weight REAL", "covered BOOLEAN", "count MEDIUMINT", "sets TEXT", "nearest TEXT", "distance REAL"},
		Rows: func(yield func(orb.Geometry, []any) bool) {
			for e, sets := range grasp.Assignments(p, a.Sets()) {
				row := []any{p.ElementName(e), p.WeightScale().Float(p.Weight(e)), len(sets) > 0, len(sets), joinNames(p, sets), nil, nil}
				if s := services[e]; s.nearest >= 0 {
					row[5], row[6] = a.Selected[s.nearest].Name, s.distance
				}
				if !yield(inInputSystem(g, shapeOf(e)), row) {
					return
				}
			}
		},
	}
}
