package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

// Distances say how far the elements are from the sets: by a travel table, or else in a
// straight line. They make the problem at any radius, without reading it again.
type Distances struct {
	routes      [][]route // by set, in the order of the elements; nil without a travel table
	ruler       ruler[problem.Element]
	farthest    float64
	unit        Unit
	memberships int // the most
}

type route struct {
	to       problem.Element
	distance float64
}

// Distances returns an error if the input has neither routes nor coordinates.
func (in *Input) Distances() (*Distances, error) {
	d := &Distances{memberships: Limits{Memberships: in.memberships}.orDefault().Memberships}
	switch g := in.Geometry; {
	case in.Travel != nil:
		d.takeRoutes(in.Travel, in.Builder.NumSets())
	case g == nil || g.Listed:
		return nil, errors.New("there are no distances in this file: it needs coordinates, or to be a travel table")
	default:
		d.ruler, d.unit = newRuler[problem.Element](g.Sites, g.Demand, g.Geographic), g.unit()
		d.farthest = math.Ceil(math.Pi * spatial.EarthRadius)
		if !g.Geographic {
			d.farthest = 2 * extent(slices.Concat(g.Sites, g.Demand)) // more than the diagonal
		}
	}
	return d, nil
}

// takeRoutes keeps the shortest of several routes between the same two.
func (d *Distances) takeRoutes(travel *Travel, sets int) {
	d.routes, d.unit = make([][]route, sets), Unit(travel.Unit)
	for e, routes := range travel.Routes {
		for _, r := range routes {
			if from := d.routes[r.Site]; len(from) > 0 && from[len(from)-1].to == problem.Element(e) {
				from[len(from)-1].distance = min(from[len(from)-1].distance, r.Distance)
			} else {
				d.routes[r.Site] = append(from, route{problem.Element(e), r.Distance})
			}
			d.farthest = max(d.farthest, r.Distance)
		}
	}
}

// Between returns the distance from a set to an element, which is infinite if there is no route.
func (d *Distances) Between(s problem.Set, e problem.Element) float64 {
	if d.routes == nil {
		return d.ruler.between(int(s), int(e))
	}
	i, found := slices.BinarySearchFunc(d.routes[s], e, func(r route, e problem.Element) int { return cmp.Compare(r.to, e) })
	if !found {
		return math.Inf(1)
	}
	return d.routes[s][i].distance
}

// Farthest returns a number that no finite distance is above.
func (d *Distances) Farthest() float64 { return d.farthest }

// Within returns p, which was built from the same input, with each set covering what is at
// most so far away. Its limit, its rules and all else stay as they are.
func (d *Distances) Within(p *problem.Problem, radius float64) (*problem.Problem, error) {
	var members []problem.Element
	near := func(s problem.Set) []problem.Element {
		members = members[:0]
		for _, r := range d.routes[s] {
			if r.distance <= radius {
				members = append(members, r.to)
			}
		}
		return members
	}
	if d.routes == nil {
		var ok bool
		if near, ok = d.ruler.within(radius, d.memberships); !ok {
			return nil, fmt.Errorf("a radius of %g makes more than %d memberships; use fewer --sites, or raise the limit with --input-limit memberships=N", radius, d.memberships)
		}
	}
	plain, b := p.Plain(), problem.NewBuilder()
	for e := range plain.Elements() {
		b.SetWeight(b.AddElement(plain.ElementName(e)), plain.WeightScale().Float(plain.Weight(e)))
	}
	for s := range plain.Sets() {
		name := plain.SetName(s)
		b.SetCost(b.AddSet(name), plain.StatedCost(s))
		if b.AddMembers(s, near(s)...); plain.IsIncluded(s) {
			b.Include(name)
		} else if plain.IsExcluded(s) {
			b.Exclude(name)
		}
	}
	return (&Input{Builder: b, Rules: p.Rules()}).Build(p.Limit())
}

// unit returns that of distances in a straight line, or "".
func (g *Geometry) unit() Unit {
	if g.Geographic {
		return Metres
	}
	return Unit(g.Unit)
}

// A ruler measures in a straight line from sites to places, which it knows by numbers of the type ID.
type ruler[ID ~int32] struct {
	sites, places []Point
	geographic    bool
	between       func(site, place int) float64
}

func newRuler[ID ~int32](sites, places []Point, geographic bool) ruler[ID] {
	return ruler[ID]{sites, places, geographic, spatial.Distances(sites, places, geographic)}
}

// within returns the function that lists the places at most so far from a site, in a slice
// that it reuses. It reports false if all those lists together would be longer than most.
func (r ruler[ID]) within(radius float64, most int) (near func(problem.Set) []ID, ok bool) {
	const slack = 1 + 1e-12 // so that between has the last word, whatever the index rounds
	newIndex := spatial.InPlane[Point, ID]
	if r.geographic {
		newIndex = spatial.OnEarth[Point, ID]
	}
	index := newIndex(r.places, radius*slack)
	for _, site := range r.sites {
		if most -= index.Count(site); most < 0 {
			return nil, false
		}
	}
	var found []ID
	return func(s problem.Set) []ID {
		found = slices.DeleteFunc(index.Append(found[:0], r.sites[s]), func(id ID) bool { return r.between(int(s), int(id)) > radius })
		slices.Sort(found)
		return found
	}, true
}
