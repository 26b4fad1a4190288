// Package catchment finds the places that lie in an area, or on its edge.
//
// A place is inside if a ray from it to the east crosses the outline an odd number of times. The places
// are kept in strips, each from west to east, so an edge is tested only against the few that it passes.
// For all those further west it is one mark. The work goes by the outline and the answer, not by their product.
package catchment

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/paulmach/orb"
)

// An Index holds places, which go by numbers of the type ID. It is not safe for concurrent use.
type Index[ID ~int32] struct {
	strips  []strip[ID]
	degrees bool
}

type strip[ID ~int32] struct {
	south, north float64
	places       []place[ID]
	from, to     int // the places between the edges so far; none if to is 0
}

type place[ID ~int32] struct {
	orb.Point
	id ID
	// For the polygon at hand:
	odd    bool // as far as the edges that pass it say
	turns  bool // From here on, the other edges say the opposite.
	onEdge bool
}

// NewIndex takes the places in the order of their numbers, and leaves out those whose x is NaN. With
// degrees, an area may lie across the date line.
func NewIndex[ID ~int32, Point ~struct{ X, Y float64 }](points []Point, degrees bool) *Index[ID] {
	places := make([]place[ID], 0, len(points))
	for id, point := range points {
		if p := struct{ X, Y float64 }(point); !math.IsNaN(p.X) {
			places = append(places, place[ID]{Point: orb.Point{p.X, p.Y}, id: ID(id)})
		}
	}
	slices.SortFunc(places, func(a, b place[ID]) int { return cmp.Compare(a.Y(), b.Y()) })
	x := &Index[ID]{degrees: degrees}
	for some := range slices.Chunk(places, 1+int(math.Sqrt(float64(len(places))))) {
		x.strips = append(x.strips, strip[ID]{south: some[0].Y(), north: some[len(some)-1].Y(), places: some})
		slices.SortFunc(some, func(a, b place[ID]) int { return cmp.Compare(a.X(), b.X()) })
	}
	return x
}

// Append appends the places of an area, each once and in no order. Its polygons may overlap, and their rings need not be closed.
func (x *Index[ID]) Append(found []ID, area orb.MultiPolygon) []ID {
	start, parts := len(found), 0
	for _, polygon := range area {
		for _, part := range x.sides(polygon) {
			found, parts = x.appendPolygon(found, part), parts+1
		}
	}
	if parts < 2 {
		return found
	}
	slices.Sort(found[start:])
	return found[:start+len(slices.Compact(found[start:]))]
}

// sides returns a polygon that crosses the date line twice, as it is seen from each side.
func (x *Index[ID]) sides(polygon orb.Polygon) []orb.Polygon {
	const longestEdge = 270 // degrees; a longer one goes the other way round, unless it spans the whole map
	crosses := false
	for i := 1; x.degrees && len(polygon) > 0 && i < len(polygon[0]); i++ {
		span := math.Abs(polygon[0][i].X() - polygon[0][i-1].X())
		crosses = crosses || span > longestEdge && span < 360
	}
	if !crosses {
		return []orb.Polygon{polygon}
	}
	east, west := polygon.Clone(), polygon.Clone()
	for i, ring := range polygon {
		for j, p := range ring {
			if p.X() < 0 {
				east[i][j][0] += 360
			} else {
				west[i][j][0] -= 360
			}
		}
	}
	return []orb.Polygon{east, west}
}

// nearness is how far from an edge a place is still on it, as a part of the size of the coordinates. A place
// that is on a slanting edge in decimals is a rounding error off it in binary. On the Earth this is below 0.1 mm.
const nearness = 1e-12

func (x *Index[ID]) appendPolygon(found []ID, polygon orb.Polygon) []ID {
	first, last := len(x.strips), 0
	for _, ring := range polygon {
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			e := edge{a, b, nearness * max(math.Abs(a.X()), math.Abs(a.Y()), math.Abs(b.X()), math.Abs(b.Y()))}
			south, north := min(a.Y(), b.Y())-e.near, max(a.Y(), b.Y())+e.near
			at := sort.Search(len(x.strips), func(i int) bool { return x.strips[i].north >= south })
			for first = min(first, at); at < len(x.strips) && x.strips[at].south <= north; at++ {
				x.strips[at].cross(e)
			}
			last = max(last, at)
		}
	}
	for at := first; at < last; at++ {
		found = x.strips[at].collect(found)
	}
	return found
}

type edge struct {
	a, b orb.Point
	near float64
}

// xAt returns where the edge comes nearest to a line from west to east. It must not be level.
func (e edge) xAt(y float64) float64 {
	part := max(0, min((y-e.a.Y())/(e.b.Y()-e.a.Y()), 1))
	return e.a.X() + float64(part*(e.b.X()-e.a.X()))
}

// span returns how far west and east the edge gets between two such lines, with a margin.
func (e edge) span(south, north float64) (west, east float64) {
	west, east = e.a.X(), e.b.X()
	if e.a.Y() != e.b.Y() {
		west, east = e.xAt(south-e.near), e.xAt(north+e.near)
	}
	return min(west, east) - e.near, max(west, east) + e.near
}

// cross counts an edge for the places of a strip.
//
// A ray from further west crosses the edge if just one of its ends is not north of the ray. An end that is outside
// the strip says the same for all those places, which one mark records. An end within it does not. But it
// is the end of two edges, whose counts cancel west of both, so it is counted only among the places that they pass.
func (s *strip[ID]) cross(e edge) {
	west, east := e.span(s.south, s.north)
	at := sort.Search(len(s.places), func(i int) bool { return s.places[i].X() >= west })
	if s.to == 0 || at < s.from {
		s.from = at
	}
	if at < len(s.places) && e.a.Y() <= s.south != (e.b.Y() <= s.south) {
		s.places[at].turns = !s.places[at].turns
	}
	for ; at < len(s.places) && s.places[at].X() <= east; at++ {
		p := &s.places[at]
		for _, end := range [...]orb.Point{e.a, e.b} {
			p.odd = p.odd != (s.south < end.Y() && end.Y() <= p.Y() && p.X() < end.X())
		}
		if min(e.a.Y(), e.b.Y())-e.near <= p.Y() && p.Y() <= max(e.a.Y(), e.b.Y())+e.near {
			from, to := e.span(p.Y(), p.Y())
			p.onEdge = p.onEdge || from <= p.X() && p.X() <= to
			p.odd = p.odd != (p.X() < from && e.a.Y() <= p.Y() != (e.b.Y() <= p.Y()))
		}
	}
	s.to = max(s.to, at+1)
}

// collect appends the places that are inside, and clears the counts. A ring passes a strip an even
// number of times, so the marks can be summed from the west.
func (s *strip[ID]) collect(found []ID) []ID {
	turned := false
	for at := s.from; at < min(s.to, len(s.places)); at++ {
		p := &s.places[at]
		if turned = turned != p.turns; turned != p.odd || p.onEdge {
			found = append(found, p.id)
		}
		p.odd, p.turns, p.onEdge = false, false, false
	}
	s.to = 0
	return found
}
