package spatial

import (
	"math"
	"slices"
)

// A Spread knows which of an index's points is the farthest from some centres. To take that one as
// the next centre, again and again, is the farthest-first traversal of Gonzalez.
type Spread[ID ~int32] struct {
	*tree[ID]
	squared []float64 // from each vector to the nearest centre; -1 if it does not count
	most    []float64 // of those, in each node
}

// Spread starts without a centre. Only the points that counts accepts are ever the farthest.
func (x *Index[P, ID]) Spread(counts func(ID) bool) *Spread[ID] {
	s := &Spread[ID]{&x.tree, make([]float64, len(x.ids)), make([]float64, len(x.nodes))}
	for i, id := range x.ids {
		if s.squared[i] = -1; counts(id) {
			s.squared[i] = math.Inf(1)
		}
	}
	for at, n := range slices.Backward(x.nodes) {
		if n.right == 0 {
			s.most[at] = slices.Max(s.squared[n.from:n.to])
		} else {
			s.most[at] = max(s.most[at+1], s.most[n.right])
		}
	}
	return s
}

// Add makes a centre. It costs about as much as there are points that come nearer.
func (s *Spread[ID]) Add(centre Vector) { s.add(0, &centre) }

func (s *Spread[ID]) add(at int32, centre *Vector) {
	switch n := &s.nodes[at]; {
	case squaredGap(centre, n) >= s.most[at]:
	case n.right != 0:
		s.add(at+1, centre)
		s.add(n.right, centre)
		s.most[at] = max(s.most[at+1], s.most[n.right])
	default:
		for i := n.from; i < n.to; i++ {
			s.squared[i] = min(s.squared[i], squared(centre, &s.vectors[i]))
		}
		s.most[at] = slices.Max(s.squared[n.from:n.to])
	}
}

// Farthest returns where that point is, and its distance in a straight line: 0 once every point is a centre.
func (s *Spread[ID]) Farthest() (at Vector, distance float64) {
	i := int32(0)
	for s.nodes[i].right != 0 {
		if s.most[i+1] == s.most[i] {
			i++
		} else {
			i = s.nodes[i].right
		}
	}
	from := int(s.nodes[i].from)
	return s.vectors[from+slices.Index(s.squared[from:], s.most[i])], math.Sqrt(max(s.most[i], 0))
}

// Weigher returns the function that sums the weights of the points within a radius of a place.
func (x *Index[P, ID]) Weigher(weight func(ID) int64) func(at Vector, radius float64) int64 {
	before := make([]int64, len(x.ids)+1)
	for i, id := range x.ids {
		before[i+1] = before[i] + weight(id)
	}
	return func(at Vector, radius float64) (sum int64) {
		x.WithRadius(radius).visit(0, &at, func(from, to int32) { sum += before[to] - before[from] })
		return sum
	}
}

// Middle returns about the centre of the least ball around some points. It walks from start
// towards the farthest point in ever shorter steps, as Badoiu and Clarkson do.
func Middle(points []Vector, start Vector) Vector {
	const firstStep, steps = 4, 16 // The start is near already, so the first step is a quarter of the way.
	at, best, least := start, start, math.Inf(1)
	for step := range steps {
		farthest, most := at, 0.0
		for i := range points {
			if d := squared(&at, &points[i]); d > most {
				farthest, most = points[i], d
			}
		}
		if most < least {
			best, least = at, most
		}
		for axis := range at {
			at[axis] += (farthest[axis] - at[axis]) / float64(firstStep+4*step)
		}
	}
	return best
}
