package report

// This file says what the layers of a GIS hold. The GeoPackage and GeoJSON only write them down.

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// A layer is features of one kind.
type layer struct {
	name, kind string // in a GeoPackage, and in GeoJSON
	geometry   string // its type in a GeoPackage
	features   int
	shape      func(i int) orb.Geometry // in the coordinates of the map; nil if there is none
	// webShape, if it is not nil, stands for shape in GeoJSON.
	webShape func(i int) orb.Geometry
	columns  []column
}

// A column is an attribute of each feature. Its values are nil, or of a type that both SQL and JSON take.
type column struct {
	name, kind string
	value      func(i int) any
}

// A nameList is a list in JSON, and a text with semicolons in SQL.
type nameList []string

func texts(name string, value func(int) string) column {
	return column{name, "TEXT", func(i int) any { return value(i) }}
}

func counts(name string, value func(int) int) column {
	return column{name, "MEDIUMINT", func(i int) any { return value(i) }}
}

func flags(name string, value func(int) bool) column {
	return column{name, "BOOLEAN", func(i int) any { return value(i) }}
}

// reals has nil for a number that is not finite.
func reals(name string, value func(int) float64) column {
	return column{name, "REAL", func(i int) any {
		if x := value(i); !math.IsNaN(x) && !math.IsInf(x, 0) {
			return x
		}
		return nil
	}}
}

// layers returns them in the order in which they are best drawn. The instance must have coordinates.
func (a *Answer) layers() []layer {
	if a.allocated != nil {
		return a.allocated.layers()
	}
	g, services := a.in.Geometry, a.services()
	sets, before := a.Sets(), a.before()
	sites := layer{name: "sites", kind: "site", geometry: "POINT", features: len(sets), columns: a.siteColumns(services)}
	sites.shape = func(i int) orb.Geometry { return placed(g.Sites[sets[i]]) }
	sites.columns = withAttributes(sites.columns, len(sets), g.SiteAttributes, func(i int) int { return int(sets[i]) })

	reach := sites
	reach.name, reach.kind, reach.geometry = "reach", "radius", "MULTIPOLYGON"
	if reach.shape = func(i int) orb.Geometry { return a.reach(sets[i]) }; !a.in.hasCircles() && !a.in.hasCatchments() {
		reach.geometry, reach.webShape = "MULTILINESTRING", func(int) orb.Geometry { return nil }
	}
	return []layer{reach, a.demandLayer(services, before), a.otherSitesLayer(before), sites}
}

func (a *Answer) siteColumns(services []service) []column {
	loads := a.loads(services)
	return []column{
		texts("id", func(i int) string { return a.Selected[i].Name }),
		counts("rank", func(i int) int { return i + 1 }),
		texts("status", func(i int) string { return string(a.statusOf(a.Selected[i].Set)) }),
		reals("gain", func(i int) float64 { return a.Selected[i].Gain }),
		reals("loss", func(i int) float64 { return a.Selected[i].Loss }),
		reals("cost", func(i int) float64 { return a.in.Problem.StatedCost(a.Selected[i].Set) }),
		reals("served", func(i int) float64 { return loads[i].served }),
		reals("radius", func(i int) float64 { return a.in.radiusOf(a.Selected[i].Set) }),
		reals("load", func(i int) float64 { return loads[i].whole }),
		reals("mean_distance", func(i int) float64 { return significant(loads[i].meanTrip, meanDigits) }),
	}
}

// otherSitesLayer has the sites that are not chosen. They are apart from the others, so that a
// program that takes "sites" for the answer is right.
func (a *Answer) otherSitesLayer(before *baseline) layer {
	g, p, s := a.in.Geometry, a.in.Problem, problem.NewSolution(a.ruled)
	s.AddAll(a.Sets())
	sets := slices.DeleteFunc(slices.Collect(p.Sets()), s.Has)
	columns := []column{
		texts("id", func(i int) string { return p.SetName(sets[i]) }),
		texts("status", func(i int) string { return string(a.statusOfOther(sets[i])) }),
		reals("gain", func(i int) float64 {
			if a.partial || p.IsExcluded(sets[i]) {
				return math.NaN()
			}
			return a.ruled.WeightScale().Float(s.Gain(sets[i]))
		}),
		reals("cost", func(i int) float64 { return p.StatedCost(sets[i]) }),
	}
	if a.Start != nil && before != nil && a.in.hasDistances() {
		loads := before.loadsBySet()
		columns = append(columns, reals("load_today", func(i int) float64 {
			if load, had := loads[sets[i]]; had {
				return load.whole
			}
			return math.NaN()
		}))
	}
	return layer{
		name: "other_sites", kind: "other_site", geometry: "POINT", features: len(sets), shape: func(i int) orb.Geometry { return placed(g.Sites[sets[i]]) },
		columns: withAttributes(columns, len(sets), g.SiteAttributes, func(i int) int { return int(sets[i]) }),
	}
}

// demandShapes has areas only if every element is one, since a layer has one kind of geometry.
func (a *Answer) demandShapes() layer {
	g, p := a.in.Geometry, a.in.Problem
	l := layer{name: "demand", kind: "demand", geometry: "POINT", features: a.Elements, shape: func(e int) orb.Geometry { return placed(g.Demand[e]) }}
	isPoint := func(e problem.Element) bool { return len(g.Areas[e]) == 0 && g.Demand[e].Known() }
	if g.Areas != nil && !slices.ContainsFunc(slices.Collect(p.Elements()), isPoint) {
		l.geometry, l.webShape, l.shape = "MULTIPOLYGON", l.shape, func(e int) orb.Geometry { return outlined(g.Areas[e]) }
	}
	return l
}

func (a *Answer) demandLayer(services []service, before *baseline) layer {
	g, p, l := a.in.Geometry, a.in.Problem, a.demandShapes()
	covering := make([][]problem.Set, 0, a.Elements)
	for _, sets := range grasp.Assignments(p, a.Sets()) {
		covering = append(covering, sets)
	}
	l.columns = slices.Concat([]column{
		texts("id", func(e int) string { return p.ElementName(problem.Element(e)) }),
		reals("weight", func(e int) float64 { return p.WeightScale().Float(p.Weight(problem.Element(e))) }),
		flags("covered", func(e int) bool { return len(covering[e]) > 0 }),
		counts("count", func(e int) int { return len(covering[e]) }),
		{"sets", "TEXT", func(e int) any { return nameList(namesOf(p, covering[e])) }},
	}, a.nearestColumns(services, ""), a.groupColumns(), before.columns())
	l.columns = withAttributes(l.columns, a.Elements, g.DemandAttributes, func(e int) int { return e })
	return l
}

// nearestColumns have the nearest chosen site of each element, and how far it is.
func (a *Answer) nearestColumns(services []service, suffix string) []column {
	known := func(value func(s service) any) func(int) any {
		return func(e int) any {
			if services[e].nearest < 0 {
				return nil
			}
			return value(services[e])
		}
	}
	return []column{
		{"nearest" + suffix, "TEXT", known(func(s service) any { return a.Selected[s.nearest].Name })},
		{"distance" + suffix, "REAL", known(func(s service) any { return s.distance })},
	}
}

// groupColumns have the group of each element and its covered share, if there are groups.
func (a *Answer) groupColumns() []column {
	if a.By == nil {
		return nil
	}
	groups, shares := a.elementGroups(), map[string]float64{}
	for _, g := range a.By {
		shares[g.Group] = significant(g.Share(), meanDigits)
	}
	return []column{
		texts("group", func(e int) string { return groups[e] }),
		reals("group_share", func(e int) float64 { return shares[groups[e]] }),
	}
}

// columns say how each element stood before, if there is a before.
func (b *baseline) columns() []column {
	if b == nil {
		return nil
	}
	columns := []column{
		flags("covered_today", func(e int) bool { return b.services[e].count > 0 }),
		texts("change", func(e int) string { return string(b.shifts[e]) }),
	}
	if b.in.hasDistances() {
		columns = append(columns, b.nearestColumns(b.services, "_today")...)
	}
	return columns
}

// cell returns a value as the text of a table.
func (c column) cell(i int) string {
	switch value := c.value(i).(type) {
	case nil:
		return ""
	case float64:
		return words.Plain(value)
	default:
		return fmt.Sprint(value)
	}
}

// placed returns nil for a point that is not known.
func placed(p format.Point) orb.Geometry {
	if !p.Known() {
		return nil
	}
	return orb.Point{p.X, p.Y}
}

// outlined returns nil for an area that is empty.
func outlined(area orb.MultiPolygon) orb.Geometry {
	if len(area) == 0 {
		return nil
	}
	return area
}

// reach returns a site's circle or catchment, or else a line to each place that it covers.
func (a *Answer) reach(site problem.Set) orb.Geometry {
	g := a.in.Geometry
	if a.in.hasCatchments() {
		return outlined(a.in.catchment(site))
	} else if a.in.hasCircles() {
		return outlined(reachArea(g, site))
	}
	var lines orb.MultiLineString
	for _, e := range a.in.Problem.Members(site) {
		if from, to := g.Sites[site], g.Demand[e]; from.Known() && to.Known() {
			lines = append(lines, orb.LineString{{from.X, from.Y}, {to.X, to.Y}})
		}
	}
	if lines == nil {
		return nil
	}
	return lines
}

// reachArea returns the circle around a site, in parts if it crosses the date line.
func reachArea(g *format.Geometry, site problem.Set) (all orb.MultiPolygon) {
	if g.RadiusOf(site) == 0 {
		return nil
	}
	for _, ring := range area(g, g.Sites[site], g.RadiusOf(site), circlePoints) {
		var closed orb.Ring
		for _, p := range append(ring, ring[0]) {
			if g.Geographic { // to about a centimetre
				p = format.Point{X: math.Round(p.X*1e7) / 1e7, Y: math.Round(p.Y*1e7) / 1e7}
			}
			closed = append(closed, orb.Point{p.X, p.Y})
		}
		all = append(all, orb.Polygon{closed})
	}
	return all
}
