package format

// This file finds the sites that are too close to be chosen together.

import (
	"cmp"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// mostListedPairs are gathered into cliques in about a third of a second. More are left to a spacing,
// which costs nothing for a pair, but gives weaker bounds.
const mostListedPairs = 400_000

var noPlace = problem.Place{X: math.NaN(), Y: math.NaN()}

// takeApart finds the pairs of sites that are too close.
func (r *reader) takeApart(d *table.Document, in *Input) (err error) {
	g, rules := in.Geometry, &in.Rules
	places := r.placedSites(g)
	if places == nil {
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
	spacing := problem.NewSpacing(places, g.Geographic, rules.Apart)
	if pairs, counted := spacing.NumPairs(); counted && pairs <= min(mostListedPairs, r.Limits.Memberships) {
		rules.TooClose = slices.AppendSeq(rules.TooClose, spacing.Pairs())
	} else {
		rules.Spacing = spacing
	}
	return nil
}

// placedSites returns the places of the sites. Those that --sites leaves out of a
// travel table have none. It returns nil if another has no place.
func (r *reader) placedSites(g *Geometry) (places []problem.Place) {
	if g == nil || len(g.Sites) < r.b.NumSets() {
		return nil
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
		switch {
		case unlisted[s]:
			places = append(places, noPlace)
		case !g.Sites[s].Known():
			return nil
		default:
			places = append(places, problem.Place(g.Sites[s]))
		}
	}
	return places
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
