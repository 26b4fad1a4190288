package report

// This file tells the map and the layers who is served where.

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// ranks returns the index in Selected of each chosen site.
func (a *Allocation) ranks() map[problem.Set]int32 {
	ranks := map[problem.Set]int32{}
	for i, site := range a.Selected {
		ranks[site.Set] = int32(i)
	}
	return ranks
}

// services have, in place of the nearest site, the one that serves most of each element.
func (a *Allocation) services() []service {
	all, ranks := slices.Repeat([]service{{nearest: -1}}, a.Elements), a.ranks()
	for e, shares := range a.byElement() {
		if len(shares) > 0 {
			all[e] = service{count: int32(len(shares)), nearest: ranks[shares[0].Set], distance: shares[0].Distance}
		}
	}
	return all
}

func (a *Allocation) trips() iter.Seq[trip] {
	ranks, unit := a.ranks(), a.view.in.Problem.WeightScale().Float(1)
	return func(yield func(trip) bool) {
		for _, s := range a.plan.Shares {
			if !yield(trip{element: s.Element, site: ranks[s.Set], weight: s.Amount / unit, distance: s.Distance, covered: true}) {
				return
			}
		}
	}
}

// orMissing returns a number for a column of reals.
func orMissing(x *float64) float64 { return significant(*cmp.Or(x, new(math.NaN())), measuredDigits) }

// layers have the names of an answer's, so that the one replaces the other in a GeoPackage. Their reach is a line for each share.
func (a *Allocation) layers() []layer {
	v := a.view
	g, p, sets, shares := v.in.Geometry, v.in.Problem, v.Sets(), a.plan.Shares
	reach := layer{name: "reach", kind: "trip", geometry: "LINESTRING", features: len(shares), shape: func(i int) orb.Geometry {
		if from, to := g.Demand[shares[i].Element], g.Sites[shares[i].Set]; from.Known() && to.Known() {
			return orb.LineString{{from.X, from.Y}, {to.X, to.Y}}
		}
		return nil
	}, columns: []column{
		texts("id", func(i int) string { return p.SetName(shares[i].Set) }),
		texts("element", func(i int) string { return p.ElementName(shares[i].Element) }),
		reals("amount", func(i int) float64 { return shares[i].Amount }),
		reals("distance", func(i int) float64 { return orMissing(a.tripsOf(1, shares[i].Distance, 0).Distance) }),
	}}
	sites := layer{name: "sites", kind: "site", geometry: "POINT", features: len(sets), shape: func(i int) orb.Geometry { return placed(g.Sites[sets[i]]) }}
	sites.columns = withAttributes([]column{
		texts("id", func(i int) string { return a.Selected[i].Name }),
		counts("rank", func(i int) int { return i + 1 }),
		texts("status", func(i int) string { return string(v.statusOf(sets[i])) }),
		reals("load", func(i int) float64 { return a.Selected[i].Load }),
		reals("capacity", func(i int) float64 { return a.plan.Sites[i].Capacity }),
		reals("mean_distance", func(i int) float64 { return orMissing(a.Selected[i].Mean) }),
		reals("longest_distance", func(i int) float64 { return orMissing(a.Selected[i].Longest) }),
		reals("cost", func(i int) float64 { return p.StatedCost(sets[i]) }),
	}, len(sets), g.SiteAttributes, func(i int) int { return int(sets[i]) })
	others := v.otherSitesLayer(nil)
	others.columns = slices.DeleteFunc(others.columns, func(c column) bool { return c.name == "gain" }) // which is one of cover
	return []layer{reach, a.demandLayer(), others, sites}
}

func (a *Allocation) demandLayer() layer {
	p, l, shares := a.view.in.Problem, a.view.demandShapes(), make([][]allocation.Share, a.Elements)
	for e, own := range a.byElement() {
		shares[e] = own
	}
	weight := func(e int) float64 { return p.WeightScale().Float(p.Weight(problem.Element(e))) }
	unserved := func(e int) float64 { return a.unserved(problem.Element(e), shares[e]) }
	l.columns = []column{
		texts("id", func(e int) string { return p.ElementName(problem.Element(e)) }),
		reals("weight", weight),
		flags("covered", func(e int) bool { return len(shares[e]) > 0 }),
		reals("served", func(e int) float64 { return difference(weight(e), unserved(e)) }),
		reals("unserved", unserved),
		counts("count", func(e int) int { return len(shares[e]) }),
		{"sets", "TEXT", func(e int) any {
			names := nameList{}
			for _, s := range shares[e] {
				names = append(names, p.SetName(s.Set))
			}
			return names
		}},
		reals("distance", func(e int) float64 { // to the first of those
			if len(shares[e]) == 0 {
				return math.NaN()
			}
			return orMissing(a.tripsOf(1, shares[e][0].Distance, 0).Distance)
		}),
	}
	if groups := a.view.elementGroups(); len(groups) > 0 {
		l.columns = append(l.columns, texts("group", func(e int) string { return groups[e] }))
	}
	l.columns = withAttributes(l.columns, a.Elements, a.view.in.Geometry.DemandAttributes, func(e int) int { return e })
	return l
}

// drawParts rings the places of an allocation that are shared or served in part. Each tells its amounts when it is pointed at.
func (c *canvas) drawParts() {
	if c.allocated == nil || c.allocated.Shared+c.allocated.Partly == 0 || c.allocated.Shared+c.allocated.Partly > mostRays {
		return
	}
	const radius = 34
	c.WriteString(`<g fill="none" stroke="#000" stroke-width="7" pointer-events="all">`)
	for e, shares := range c.allocated.byElement() {
		if left := c.allocated.unserved(e, shares); c.g.Demand[e].Known() && (len(shares) > 1 || len(shares) == 1 && left > 0) {
			at, text := c.spot(c.g.Demand[e]), c.sayParts(shares)
			if left > 0 {
				text += "; left out: " + words.Grouped(left)
			}
			fmt.Fprintf(c, `<circle cx="%d" cy="%d" r="%d"><title>%s</title></circle>`, at.X, at.Y, radius, page.Escape(c.placeName(e)+". "+text))
		}
	}
	c.WriteString("</g>")
	c.legend = append(c.legend, page.Key{Label: "shared, or served in part", Color: page.Black, Shape: page.Ring})
}

// sayParts is "Ash: 30; Dale: 20".
func (w writer) sayParts(shares []allocation.Share) string {
	parts := make([]string, len(shares))
	for i, s := range shares {
		parts[i] = w.siteName(s.Set) + ": " + words.Grouped(s.Amount)
	}
	return strings.Join(parts, "; ")
}
