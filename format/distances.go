package format

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/places"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/spell"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

// Distances say how far the elements are from the sets: by a travel table, or else in a
// straight line. They make the problem at any radius, without reading it again.
type Distances struct {
	routes      [][]route       // by set, in the order of the elements; nil without a travel table
	places      *problem.Places // nil with one
	straight    func(site, place int) float64
	index       func() *spatial.Index[problem.Place, problem.Element]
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
	d := &Distances{memberships: source.Limits{Memberships: in.memberships}.OrDefault().Memberships}
	switch g := in.Geometry; {
	case in.Travel != nil:
		d.takeRoutes(in.Travel, in.Builder.NumSets())
	case g == nil || g.Listed:
		return nil, errors.New("there are no distances in this file: it needs coordinates, or to be a travel table")
	default:
		d.places = &problem.Places{Sites: placesOf(g.Sites), Demand: placesOf(g.Demand), Geographic: g.Geographic}
		d.straight, d.unit = spatial.Distances(g.Sites, g.Demand, g.Geographic), g.unit()
		d.index = sync.OnceValue(func() *spatial.Index[problem.Place, problem.Element] {
			return spatial.New[problem.Place, problem.Element](d.places.Demand, 0, d.places.Geographic)
		})
		d.farthest = math.Ceil(math.Pi * spatial.EarthRadius)
		if !g.Geographic {
			d.farthest = 2 * places.Extent(converted(slices.Concat(g.Sites, g.Demand), func(p Point) draft.Point { return draft.Point(p) })) // more than the diagonal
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
		return d.straight(int(s), int(e))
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
	return d.within(p, radius, func(problem.Set) bool { return true })
}

// WithinOf is [Distances.Within] for some sets alone; the others cover nothing. That is enough to recount them.
func (d *Distances) WithinOf(p *problem.Problem, radius float64, sets []problem.Set) (*problem.Problem, error) {
	sets = slices.Sorted(slices.Values(sets))
	return d.within(p, radius, func(s problem.Set) bool {
		_, found := slices.BinarySearch(sets, s)
		return found
	})
}

func (d *Distances) within(p *problem.Problem, radius float64, covers func(problem.Set) bool) (*problem.Problem, error) {
	if d.routes != nil {
		return p.WithMembers(context.Background(), 0, func(members []problem.Element, s problem.Set) []problem.Element {
			for _, r := range d.routes[s] {
				if r.distance <= radius && covers(s) {
					members = append(members, r.to)
				}
			}
			return members
		})
	}
	index, sites, size := d.index().Exactly(radius), d.places.Sites, 0
	for s, site := range sites {
		if !covers(problem.Set(s)) {
			continue
		}
		if size += index.Count(site); size > d.memberships {
			return nil, errors.New(spell.Message(fault.New("a radius of %g makes more than %d memberships", radius, d.memberships).
				Try("use fewer %s, or raise the limit with %s", option.Sites, option.InputLimit.Is("memberships=N"))))
		}
	}
	return p.WithMembers(context.Background(), size, func(members []problem.Element, s problem.Set) []problem.Element {
		if !covers(s) {
			return members
		}
		return index.Append(members, sites[s])
	})
}

// Places returns those between which the distances are straight lines, or nil if they are routes.
func (d *Distances) Places() *problem.Places { return d.places }

// unit returns that of distances in a straight line, or "".
func (g *Geometry) unit() Unit {
	if g.Geographic {
		return Metres
	}
	return Unit(g.Unit)
}

func placesOf(points []Point) []problem.Place {
	places := make([]problem.Place, len(points))
	for i, at := range points {
		places[i] = problem.Place(at)
	}
	return places
}
