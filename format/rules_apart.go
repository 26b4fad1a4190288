package format

// This file finds the sites that are too close to be chosen together.

import (
	"cmp"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/problem"
)

// mostListedPairs are gathered into cliques in about a third of a second. More are left to a spacing,
// which costs nothing for a pair, but gives weaker bounds.
const mostListedPairs = 400_000

var noPlace = problem.Place{X: math.NaN(), Y: math.NaN()}

// takeApart finds the pairs of sites that are too close.
func (r *reader) takeApart(in *Input) (err error) {
	g, rules := in.Geometry, &in.Rules
	places := r.placedSites(g)
	if places == nil {
		return r.main.Errorf(0, "%s needs the coordinates of every site, as a table of places or %s has them", option.Apart, option.Sites)
	}
	if rules.Apart, err = r.lengthIn(option.Apart, r.given.Apart, r.given.ApartUnit, g.unit()); err != nil {
		return err
	}
	if in.Travel != nil && r.given.ApartUnit == "" {
		if rules.Apart, err = r.apartBesideRoutes(rules.Apart, lex.Unit(in.Travel.Unit), lex.Unit(g.unit())); err != nil {
			return err
		}
	}
	spacing := problem.NewSpacing(places, g.Geographic, rules.Apart)
	if pairs, counted := spacing.NumPairs(); counted && pairs <= min(mostListedPairs, r.Files.Limits.Memberships) {
		rules.TooClose = slices.AppendSeq(rules.TooClose, spacing.Pairs())
	} else {
		rules.Spacing = spacing
	}
	return nil
}

// placedSites returns the places of the sites. Those that Options.Sites leaves out of a
// travel table have none. It returns nil if another has no place.
func (r *reader) placedSites(g *Geometry) (places []problem.Place) {
	if g == nil || len(g.Sites) < r.NumSets() {
		return nil
	}
	for s := range problem.Set(r.NumSets()) {
		switch {
		case r.Unlisted[s]:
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
func (r *reader) apartBesideRoutes(apart float64, routes, ground lex.Unit) (float64, error) {
	if converted, ok := lex.Convert(apart, routes, ground); ok && routes != "" {
		return converted, nil
	} else if routes.Base() == "s" && ground != "" {
		return 0, draft.AdviseUnit(r.main.Errorf(0, "the routes are times, and %s is a length in a straight line, so it needs a unit", option.Apart), setting(option.Apart), apart, ground)
	}
	r.main.Notef(0, "%s was taken in a straight line, in %s", option.Apart, cmp.Or(ground, "the unit of x and y"))
	return apart, nil
}
