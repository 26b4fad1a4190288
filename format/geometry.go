package format

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/problem"
)

// Geometry says where the sets and the elements are.
type Geometry struct {
	Sites  []Point // indexed by problem.Set
	Demand []Point // indexed by problem.Element
	Radius float64
	// Geographic says that X is longitude and Y latitude, in degrees, and that
	// Radius is in metres along a great circle.
	Geographic bool

	// Radii has each site's own radius, in place of Radius, or is nil. Beside a travel
	// table, the radii are those of [Travel].
	Radii []float64
	// Listed says that a table lists who covers whom, so that the places are only for a map.
	Listed bool
	// Unit is that of the radius in a plane, such as "m", if it is known.
	Unit string
	// Areas has the outline of each element, in the coordinates of Demand, or is nil.
	// An element that is a point has none.
	Areas []orb.MultiPolygon
	// System is the coordinate system that the input states, or nil.
	System *System
	// SiteAreas has the outline of each site, or is nil. With Listed, they are the catchments: a site covers what lies in its own.
	SiteAreas []orb.MultiPolygon
	// SiteLabels and DemandLabels have the names of places that go by numbers, for a page. Either may
	// be short, or have "" for a place.
	SiteLabels, DemandLabels []string
	// Backdrops are drawn under the map. Reading leaves them empty; see [ReadBackdrop].
	Backdrops []Backdrop
	// SiteAttributes and DemandAttributes are nil unless Options.Attributes asks for them.
	SiteAttributes, DemandAttributes *Attributes
}

// Attributes are the user's own columns of a table or a layer of places.
type Attributes struct {
	Headers []string
	Rows    [][]string // by set or by element; the list, and each row, may be short
}

// RadiusOf returns how far a site reaches.
func (g *Geometry) RadiusOf(site problem.Set) float64 {
	if g.Radii != nil {
		return g.Radii[site]
	}
	return g.Radius
}

// A Point is a place in the plane or on the Earth.
type Point struct{ X, Y float64 }

// Known is false for a name of a travel table that was given no place. Its X is NaN.
func (p Point) Known() bool { return !math.IsNaN(p.X) }

// A System is the coordinate system of a layer.
type System struct {
	Name      string
	Authority string // such as "EPSG", or "" if it has no code
	Code      int
	WKT       string // its definition, if the layer has one
	// Project takes a point of the [Geometry] back into this system. It is nil if the
	// geometry is in it already.
	Project func(Point) Point
	// Degrees takes a point of a Geometry in a plane to longitude and latitude in WGS 84. It
	// is nil if the geometry is in degrees already, or if that would take a shift of the datum.
	Degrees func(Point) Point
}

// Travel holds the distances or times of a travel table.
type Travel struct {
	Routes [][]Route // indexed by problem.Element; those beyond the radius too
	Radius float64
	Radii  []float64 // each site's own, in place of Radius, or nil
	Unit   string    // of the radius and the distances, such as "min", if it is known
}

// A Route leads from a site to an element.
type Route struct {
	Site     problem.Set
	Distance float64
}

// The readers have types of their own, since they cannot import this package.

func exportGeometry(g *draft.Geometry) *Geometry {
	if g == nil {
		return nil
	}
	points := func(from []draft.Point) []Point {
		return converted(from, func(p draft.Point) Point { return Point(p) })
	}
	out := &Geometry{
		Sites: points(g.Sites), Demand: points(g.Demand), Radius: g.Radius, Radii: g.Radii, Geographic: g.Geographic, Listed: g.Listed, Unit: g.Unit, Areas: g.Areas, SiteAreas: g.SiteAreas,
		SiteLabels: g.SiteLabels, DemandLabels: g.DemandLabels, SiteAttributes: (*Attributes)(g.SiteAttributes), DemandAttributes: (*Attributes)(g.DemandAttributes),
	}
	mapping := func(to func(draft.Point) draft.Point) func(Point) Point {
		if to == nil {
			return nil
		}
		return func(p Point) Point { return Point(to(draft.Point(p))) }
	}
	if s := g.System; s != nil {
		out.System = &System{s.Name, s.Authority, s.Code, s.WKT, mapping(s.Project), mapping(s.Degrees)}
	}
	return out
}

// exportTravel frees each element's routes as it copies them.
func exportTravel(t *draft.Travel, elements int) *Travel {
	if t == nil {
		return nil
	}
	out := &Travel{make([][]Route, elements), t.Radius, t.Radii, t.Unit}
	for e, routes := range t.Routes {
		out.Routes[e], t.Routes[e] = converted(routes, func(r draft.Route) Route { return Route(r) }), nil
	}
	return out
}

func converted[From, To any](items []From, convert func(From) To) []To {
	if items == nil {
		return nil
	}
	out := make([]To, len(items))
	for i, item := range items {
		out[i] = convert(item)
	}
	return out
}
