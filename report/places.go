package report

import (
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

// hasDistances reports whether it is known how far the elements are from the sets.
func (in Instance) hasDistances() bool { return in.Travel != nil || in.hasCircles() }

// hasCircles reports whether a site covers what is within a radius in a straight line.
func (in Instance) hasCircles() bool {
	return in.Geometry != nil && in.Travel == nil && !in.Geometry.Listed
}

// hasCatchments reports whether a site covers what lies in its area.
func (in Instance) hasCatchments() bool {
	return in.Geometry != nil && in.Travel == nil && in.Geometry.Listed && in.Geometry.SiteAreas != nil
}

// catchment returns the area of a site, which may be empty.
func (in Instance) catchment(site problem.Set) orb.MultiPolygon {
	if areas := in.Geometry.SiteAreas; int(site) < len(areas) {
		return areas[site]
	}
	return nil
}

// unit returns that of the distances, or "" if the input does not say.
func (in Instance) unit() string {
	switch {
	case in.Travel != nil:
		return in.Travel.Unit
	case in.Geometry == nil:
		return ""
	}
	return groundUnit(in.Geometry)
}

func groundUnit(g *format.Geometry) string {
	if g.Geographic {
		return "m"
	}
	return g.Unit
}

// radius returns that of all sites, and their own radii if they have those. The instance must have coordinates or routes.
func (in Instance) radius() (shared float64, own []float64) {
	if in.Travel != nil {
		return in.Travel.Radius, in.Travel.Radii
	}
	return in.Geometry.Radius, in.Geometry.Radii
}

// radii returns the least and the greatest radius of the sites that may be chosen.
func (in Instance) radii() (least, most float64) {
	shared, own := in.radius()
	if own == nil {
		return shared, shared
	}
	least = slices.Max(own)
	for site, radius := range own {
		if !in.Problem.IsExcluded(problem.Set(site)) {
			least, most = min(least, radius), max(most, radius)
		}
	}
	return min(least, most), most
}

func (in Instance) radiusOf(site problem.Set) float64 {
	shared, own := in.radius()
	if own == nil {
		return shared
	}
	return own[site]
}

// asGiven takes a point back into the input's coordinate system.
func asGiven(g *format.Geometry, p format.Point) format.Point {
	if isProjected(g) {
		p = g.System.Project(p)
	}
	return p
}

func isProjected(g *format.Geometry) bool { return g.System != nil && g.System.Project != nil }

// A service is how an answer serves an element.
type service struct {
	count    int32   // of the chosen sets that cover it
	nearest  int32   // an index of Selected, or -1 if no chosen site has a known distance
	distance float64 // from that site
}

// services returns one for each element. Of two sites that are equally near, the one
// that is listed first counts.
func (a *Answer) services() []service {
	if a.allocated != nil {
		return a.allocated.services()
	}
	all := make([]service, a.Elements)
	for e, sets := range grasp.Assignments(a.in.Problem, a.Sets()) {
		all[e] = service{count: int32(len(sets)), nearest: -1}
	}
	switch {
	case len(a.Selected) == 0:
	case a.in.Travel != nil:
		a.nearestByRoute(all)
	case a.in.hasCircles():
		a.nearestInLine(all)
	}
	return all
}

func (a *Answer) nearestByRoute(all []service) {
	ranks := slices.Repeat([]int32{-1}, a.in.Problem.NumSets())
	for i, pick := range a.Selected {
		ranks[pick.Set] = int32(i)
	}
	for e, routes := range a.in.Travel.Routes {
		for _, route := range routes {
			s, rank := &all[e], ranks[route.Site]
			if rank >= 0 && (s.nearest < 0 || route.Distance < s.distance || route.Distance == s.distance && rank < s.nearest) {
				s.nearest, s.distance = rank, route.Distance
			}
		}
	}
}

func (a *Answer) nearestInLine(all []service) {
	g, sites := a.in.Geometry, make([]format.Point, len(a.Selected))
	for i, pick := range a.Selected {
		sites[i] = g.Sites[pick.Set]
	}
	index := spatial.New[format.Point, int32](sites, 0, g.Geographic)
	for e, place := range g.Demand {
		s := &all[e]
		if s.nearest, s.distance = index.Nearest(place); g.Geographic {
			s.distance = math.Round(100*spatial.Arc(s.distance)) / 100 // to the centimetre
		} else {
			s.distance = significant(s.distance, 10)
		}
	}
}

// A status says how a site stands to what was there before.
type status string

const (
	chosen status = "chosen" // Nothing was there before.
	fixed  status = "fixed"  // It had to be chosen.
	kept   status = "kept"   // from the plan that the search started from
	added  status = "new"

	// These are not chosen.
	dropped   status = "dropped" // from that plan
	closed    status = "closed"  // the same, under a change to today's sets
	candidate status = "candidate"
	ruledOut  status = "excluded"
)

func (s status) isOld() bool { return s == fixed || s == kept }

// statusOfOther is for a set that is not chosen.
func (a *Answer) statusOfOther(set problem.Set) status {
	switch {
	case a.inStart[set] && a.changing():
		return closed
	case a.inStart[set]:
		return dropped
	case a.in.Problem.IsExcluded(set):
		return ruledOut
	}
	return candidate
}

func (a *Answer) statusOf(set problem.Set) status {
	switch p := a.in.Problem; {
	case p.IsIncluded(set):
		return fixed
	case a.inStart[set]:
		return kept
	case a.Start != nil || len(p.Included()) > 0:
		return added
	}
	return chosen
}

// droppedSets returns the sets of the start that the answer lacks.
func (a *Answer) droppedSets() []problem.Set {
	left := maps.Clone(a.inStart)
	for _, pick := range a.Selected {
		delete(left, pick.Set)
	}
	return slices.Sorted(maps.Keys(left))
}
