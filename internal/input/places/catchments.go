package places

// This file lets each site cover the places in its own area, such as what can be driven in ten minutes.

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/catchment"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/problem"
)

// bringsAreas reports whether this is a table of sites alone, and has areas. Those are their catchments, unless a radius says how far they reach.
func (p *placeTable) bringsAreas() bool {
	return p.areas != nil && p.join == nil && p.sides[0] == draft.Sets
}

func (p *placeTable) hasCatchments() bool {
	return p.bringsAreas() && !p.d.Reach.Given() && !p.Has(draft.Radius)
}

// noteAreas says that areas count as points, and how sites can have theirs as catchments.
func (p *placeTable) noteAreas() {
	if p.hasCatchments() {
		return
	}
	const otherReading = "for each site to cover the places in its area instead"
	switch note := p.NoteTally(p.areasSeen, "%s is an area, and counts at its centroid"); {
	case !p.bringsAreas():
	case p.d.Reach.Fixed():
		note.Try("%s, leave out %s", otherReading, p.d.Reach.By)
	case p.Has(draft.Radius) && p.d.Reach.By != option.AnyRadius:
		note.Use(otherReading, p.As(draft.Radius))
	}
}

// coverCatchments finds the places in each area in the sites' own coordinates, since only there are its edges straight.
func coverCatchments(d *draft.Draft, demand, sites *placeTable) error {
	areas := make([]orb.MultiPolygon, len(sites.areas))
	for s, area := range sites.areas {
		if areas[s] = area.Clone(); area == nil {
			return sites.Errorf(sites.lines[s], "this site has no area, as others do").Try("give it one, or say with %s how far every site covers", option.Radius)
		}
	}
	points := slices.Clone(demand.points)
	g, err := geometryOf(d, demand, sites)
	if err != nil {
		return err
	}
	switch s := sites.system; {
	case s == nil:
	case s.Geographic:
		points, areas = g.Demand, sites.areas
	case !s.Same(demand.system):
		toSites := mapping(s.FromDegrees)
		for e, at := range g.Demand {
			points[e] = toSites(at)
		}
	}
	d.Geometry, g.Listed, g.SiteAreas = g, true, sites.areas
	d.Sources.Add("catchments", draft.SourceIn(sites.Table, "the areas"), "")
	index := catchment.NewIndex[problem.Element](points, sites.system != nil && sites.system.Geographic)
	var members []problem.Element
	for s, area := range areas {
		members = index.Append(members[:0], area)
		if err := d.Count(sites.File, sites.lines[s], len(members)); err != nil {
			return err
		}
		d.AddMembers(problem.Set(s), members...)
	}
	if d.Memberships == 0 {
		sites.Notef(0, "no place lies in any of its areas").Try("see that both tables are in one system, and that neither has its latitude and longitude swapped")
	}
	return nil
}
