package places

// This file reads the tables that have been joined to a travel table: their traits, radii and places.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// Read reads them, once the travel table has been read.
func (j *Joined) Read() error {
	d := j.d
	for i, p := range j.all {
		if unused := p.Unused(2); p.Header.Cells == nil && p.sides[0] == draft.Elements && len(unused) == 1 {
			p.Assign(draft.Weight.Role, table.ByPosition, unused[0])
		}
		p.finishPlan([]option.Name{option.Sites, option.Demand}[i])
		if err := p.read(); err != nil {
			return err
		}
		p.NoteTally(p.respelt, "%s was matched with a name that differs from it in zeros, case or accents")
		p.NoteTally(p.noRoute, []string{"the site %s has no route, so it covers nothing", "%s has no route, so it counts as uncovered"}[i])
		if unlisted := p.leaveOutUnlisted(); i == draft.Sets.Index {
			p.NoteTally(unlisted, "%s is not among the %s, so it is never chosen", option.Sites)
		} else {
			p.NoteTally(unlisted, "%s has routes but is not in this file, so it weighs 0")
		}
	}
	if err := j.coverByOwnRadii(); err != nil {
		return err
	}
	sites, demand := j.tables[0], j.tables[1]
	g, err := geometryOf(d, demand, sites)
	if g == nil || err != nil {
		return err
	}
	g.Demand, g.Sites = padded(g.Demand, d.NumElements()), padded(g.Sites, d.NumSets())
	if d.Geometry, g.Listed = g, true; g.Areas != nil {
		g.Areas = lex.Extend(g.Areas, len(g.Demand))
	}
	if d.Travel != nil && (sites == nil || sites.coordinates == nil) {
		placeInZones(d, demand.join.listed)
	}
	return nil
}

// leaveOutUnlisted makes nothing of the travel table's names that this table lacks.
func (p *placeTable) leaveOutUnlisted() (unlisted fault.Tally) {
	d, side := p.d, p.sides[0]
	if side == draft.Sets {
		d.Unlisted = map[problem.Set]bool{}
	}
	for _, name := range slices.Sorted(maps.Keys(p.join.end.Names)) {
		id, err := side.Find(d.Builder, name)
		if err != nil || p.join.listed[name] {
			continue
		} else if unlisted.Add(0, name); side == draft.Sets {
			d.Exclude(name)
			d.Unlisted[problem.Set(id)] = true
		} else {
			d.SetWeight(problem.Element(id), 0)
		}
	}
	return unlisted
}

// joinedName returns the travel table's spelling of a name in this table.
func (p *placeTable) joinedName(line int, cell string) string {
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
func (j *Joined) coverByOwnRadii() error {
	d := j.d
	if d.Reach.By != option.Sites {
		return nil
	}
	radii, err := j.tables[0].radiiIn(lex.Unit(d.Travel.Unit))
	d.Travel.Radii = lex.Extend(radii, d.NumSets())
	for e, routes := range d.Travel.Routes {
		for _, route := range routes {
			if route.Distance > 0 && route.Distance <= d.Travel.Radii[route.Site] { // The others are there already.
				d.AddMembers(route.Site, problem.Element(e))
			}
		}
	}
	return err
}

// placeInZones puts each site of a table from zone to zone in the zone of its name. Two ends
// may just be numbered alike, but then the site is not the nearest to it.
func placeInZones(d *draft.Draft, zones map[string]bool) {
	g, routes := d.Geometry, d.Travel.Routes
	sites := slices.Clone(g.Sites)
	for name := range zones {
		site, errSite := d.FindSet(name)
		e, errElement := d.FindElement(name)
		if errSite != nil || errElement != nil || int(e) >= len(routes) || routes[e] == nil {
			continue
		}
		if sites[site] = g.Demand[e]; slices.MinFunc(routes[e], func(a, b draft.Route) int {
			return cmp.Or(cmp.Compare(a.Distance, b.Distance), lex.Count(b.Site == site)-lex.Count(a.Site == site))
		}).Site != site {
			return
		}
	}
	g.Sites = sites
}
