package format

// This file finds the sites that are too close to be chosen together.

import (
	"cmp"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// takeApart lists the pairs of sites that are too close.
func (r *reader) takeApart(d *table.Document, in *Input) (err error) {
	g, rules := in.Geometry, &in.Rules
	sites, places := r.placedSites(g)
	if sites == nil {
		return d.Errorf(0, "--apart needs the coordinates of every site, as a table of places or --sites has them")
	}
	if rules.Apart, err = lengthIn(d, "--apart", r.Rules.Apart, r.Rules.ApartUnit, g.unit()); err != nil {
		return err
	}
	if in.Travel != nil && r.Rules.ApartUnit == "" {
		if rules.Apart, err = apartBesideRoutes(d, rules.Apart, Unit(in.Travel.Unit), g.unit()); err != nil {
			return err
		}
	}
	ruler := newRuler[problem.Set](places, places, g.Geographic)
	near, ok := ruler.within(rules.Apart, r.Limits.Memberships)
	if !ok {
		return d.Errorf(0, "--apart %s makes more than %d pairs of sites too close; use a smaller distance or fewer --sites, or raise the limit with --input-limit memberships=N",
			table.FormatNumber(rules.Apart), r.Limits.Memberships)
	}
	for a := range problem.Set(len(sites)) {
		for _, b := range near(a) {
			if a < b && ruler.between(int(a), int(b)) < rules.Apart {
				rules.TooClose = append(rules.TooClose, [2]problem.Set{sites[a], sites[b]})
			}
		}
	}
	return nil
}

// placedSites returns the sites and their places, but for those that --sites leaves out of a
// travel table. It returns none if one of them has no place.
func (r *reader) placedSites(g *Geometry) (sites []problem.Set, places []Point) {
	if g == nil || len(g.Sites) < r.b.NumSets() {
		return nil, nil
	}
	unlisted := map[problem.Set]bool{}
	if r.sites != nil {
		for name := range r.sites.join.end.names {
			if s, err := r.b.FindSet(name); err == nil && !r.sites.join.listed[name] {
				unlisted[s] = true
			}
		}
	}
	for s := range problem.Set(r.b.NumSets()) {
		if unlisted[s] {
			continue
		} else if !g.Sites[s].Known() {
			return nil, nil
		}
		sites, places = append(sites, s), append(places, g.Sites[s])
	}
	return sites, places
}

// apartBesideRoutes takes a bare distance in the unit of the routes, as a bare radius is, into that of the coordinates.
func apartBesideRoutes(d *table.Document, apart float64, routes, ground Unit) (float64, error) {
	if converted, ok := table.Convert(apart, table.Unit(routes), table.Unit(ground)); ok && routes != "" {
		return converted, nil
	}
	if table.Unit(routes).Base() == "s" && ground != "" {
		return 0, d.Errorf(0, "the routes are times, and --apart is a length in a straight line, so it needs a unit; %s", unitAdvice("--apart", apart, table.Unit(ground)))
	}
	d.Notef(0, "--apart was taken in a straight line, in %s", cmp.Or(string(ground), "the unit of x and y"))
	return apart, nil
}
