package draft

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/problem"
)

// The types of this file are those of package format, which documents them.

// Geometry says where the sets and the elements are.
type Geometry struct {
	Sites, Demand                    []Point
	Radius                           float64
	Radii                            []float64
	Geographic, Listed               bool
	Unit                             string
	Areas, SiteAreas                 []orb.MultiPolygon
	System                           *System
	SiteLabels, DemandLabels         []string
	SiteAttributes, DemandAttributes *Attributes
}

// A Point is a place in the plane or on the Earth.
type Point struct{ X, Y float64 }

// Known is false for a name that was given no place.
func (p Point) Known() bool { return !math.IsNaN(p.X) }

// A System is the coordinate system of a layer.
type System struct {
	Name, Authority, WKT string
	Code                 int
	Project, Degrees     func(Point) Point
}

// Attributes are the cells of a table of places.
type Attributes struct {
	Headers []string
	Rows    [][]string
}

// Travel holds the distances or times of a travel table.
type Travel struct {
	Routes [][]Route
	Radius float64
	Radii  []float64
	Unit   string
}

// A Route leads from a site to an element.
type Route struct {
	Site     problem.Set
	Distance float64
}
