package spatial

import "math"

// Nearest returns the point that is closest to a place, the first of equal ones,
// whatever the radius. The index must not be empty. On the Earth the distance is in a
// straight line, which [Arc] turns into one on the ground.
func (x *Index[P, ID]) Nearest(place P) (id ID, distance float64) {
	return x.NearestTo(x.Vector(place), nil)
}

// NearestTo is [Index.Nearest] among the points that accept takes, unless that is nil. If it takes
// none, the distance is infinite.
func (x *Index[P, ID]) NearestTo(v Vector, accept func(ID) bool) (id ID, distance float64) {
	found := nearest[ID]{to: v, accept: accept, squared: math.Inf(1)}
	found.visit(&x.tree, 0)
	return found.id, math.Sqrt(found.squared)
}

type nearest[ID ~int32] struct {
	to      Vector
	accept  func(ID) bool
	id      ID
	squared float64
}

func (f *nearest[ID]) visit(t *tree[ID], at int32) {
	n := &t.nodes[at]
	if n.right == 0 {
		for i := n.from; i < n.to; i++ {
			d := squared(&f.to, &t.vectors[i])
			if (d < f.squared || d == f.squared && t.ids[i] < f.id) && (f.accept == nil || f.accept(t.ids[i])) {
				f.id, f.squared = t.ids[i], d
			}
		}
		return
	}
	first, second := at+1, n.right
	near, far := squaredGap(&f.to, &t.nodes[first]), squaredGap(&f.to, &t.nodes[second])
	if far < near {
		first, second, near, far = second, first, far, near
	}
	if near <= f.squared {
		f.visit(t, first)
	}
	if far <= f.squared {
		f.visit(t, second)
	}
}

// squaredGap returns the squared distance from v to a box.
func squaredGap(v *Vector, box *node) (sum float64) {
	for axis, c := range v {
		if d := box.low[axis] - c; d > 0 {
			sum += float64(d * d)
		} else if d := c - box.high[axis]; d > 0 {
			sum += float64(d * d)
		}
	}
	return sum
}
