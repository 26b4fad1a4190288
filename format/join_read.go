package format

// This file reads the tables that have been joined to a travel table: their amounts, radii and places.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// readJoined reads --sites and --demand, once the travel table has been read.
func (r *reader) readJoined() error {
	for _, t := range []struct {
		*places
		kind                *side
		unlisted, routeless string
	}{
		{r.sites, setSide, "%s is not among the --sites, so it is never chosen", "the site %s has no route, so it covers nothing"},
		{r.demand, elementSide, "%s has routes but is not in this file, so it weighs 0", "%s has no route, so it counts as uncovered"},
	} {
		if t.places == nil {
			continue
		}
		if t.Header.Cells == nil && t.kind == elementSide && len(t.Unused()) == 1 {
			t.Assign(weightRole, t.Unused()[0])
		}
		t.noteColumns()
		if err := t.read(t.kind); err != nil {
			return err
		}
		var unlisted table.Tally
		for _, name := range slices.Sorted(maps.Keys(t.join.end.names)) {
			id, err := t.kind.find(r.b, name)
			if err != nil || t.join.listed[name] {
				continue
			}
			if unlisted.Add(0, name); t.kind == setSide {
				r.b.Exclude(name)
			} else {
				r.b.SetWeight(problem.Element(id), 0)
			}
		}
		t.NoteTally(t.respelt, "%s was matched with a name that differs from it in zeros, case or accents")
		t.NoteTally(t.noRoute, t.routeless)
		t.NoteTally(unlisted, t.unlisted)
	}
	return cmp.Or(r.coverByOwnRadii(), r.placeRoutes())
}

// joinedName returns the travel table's spelling of a name in this table.
func (p *places) joinedName(line int, cell string) string {
	name, matched := p.join.spellings[cell]
	if !matched {
		p.noRoute.Add(line, cell)
		return cell
	} else if name != cell {
		p.respelt.Add(line, cell)
	}
	return name
}

// coverByOwnRadii adds the memberships of sites that bring their radii.
func (r *reader) coverByOwnRadii() (err error) {
	if !r.radiusInSites || r.sites == nil {
		return nil
	} else if r.travel == nil {
		return r.sites.PastLimit(0, "routes to hold against these radii, which is a quarter of the limit", "memberships", r.mostRoutes())
	}
	radii, err := r.sites.radiiIn(table.Unit(r.travel.Unit))
	r.travel.Radii = table.Extend(radii, r.b.NumSets())
	for e, routes := range r.travel.Routes {
		for _, route := range routes {
			if route.Distance > 0 && route.Distance <= r.travel.Radii[route.Site] { // The others are there already.
				r.b.AddMembers(route.Site, problem.Element(e))
			}
		}
	}
	return err
}

// placeRoutes makes the geometry of the joined tables, for the map.
func (r *reader) placeRoutes() error {
	g, err := r.geometryOf(r.demand, r.sites)
	if g == nil || err != nil {
		return err
	}
	g.Demand, g.Sites = padded(g.Demand, r.b.NumElements()), padded(g.Sites, r.b.NumSets())
	if r.geometry, g.Listed = g, true; g.Areas != nil {
		g.Areas = table.Extend(g.Areas, len(g.Demand))
	}
	if r.travel == nil || r.sites != nil && r.sites.coordinates != nil {
		return nil
	}
	// In a table from zone to zone, a site is in the zone of its name. Two ends may just be numbered alike, but then
	// the site is not the nearest to it.
	places := slices.Clone(g.Sites)
	for name := range r.demand.join.listed {
		site, errSite := r.b.FindSet(name)
		e, errElement := r.b.FindElement(name)
		if errSite != nil || errElement != nil || int(e) >= len(r.travel.Routes) || r.travel.Routes[e] == nil {
			continue
		}
		if places[site] = g.Demand[e]; slices.MinFunc(r.travel.Routes[e], func(a, b Route) int {
			return cmp.Or(cmp.Compare(a.Distance, b.Distance), count(b.Site == site)-count(a.Site == site))
		}).Site != site {
			return nil
		}
	}
	g.Sites = places
	return nil
}

// padded adds places that are not known, until there are n.
func padded(points []Point, n int) []Point {
	for len(points) < n {
		points = append(points, nowhere)
	}
	return points
}
