// Package spatial finds the points within a radius of a place, those that are too close to each
// other and those that are well spread, in the plane or on the Earth, with a k-d tree.
//
// Its answers are the same on every CPU: each product is rounded before it is
// added, so that no compiler fuses the two, and it has its own sine.
package spatial

import (
	"math"
	"math/big"
)

type vector = [3]float64

// A Place is x and y, or longitude and latitude in degrees.
type Place interface{ ~struct{ X, Y float64 } }

// An Index holds points, which it knows by their positions in the list that it
// was made from. A point is within reach of a place if their distance, rounded
// to the nearest float64, is at most the radius.
type Index[P Place, ID ~int32] struct {
	locate   func(x, y float64) vector
	straight func(radius float64) float64
	reach    float64 // in a straight line
	in, out  float64 // a squared distance below in is within reach, and one above out is not
	tree[ID]
}

// A tree holds vectors in nested boxes. The first node has them all.
type tree[ID ~int32] struct {
	vectors []vector
	ids     []ID
	nodes   []node
}

// A node is the box around vectors[from:to]. Its children are the next node and
// nodes[right]; a leaf's right is 0.
type node struct {
	low, high       vector
	from, to, right int32
}

// InPlane indexes points by Euclidean distance.
func InPlane[P Place, ID ~int32](points []P, radius float64) *Index[P, ID] {
	return newIndex[P, ID](points, inPlane, math.Abs).WithRadius(radius)
}

func inPlane(x, y float64) vector { return vector{x, y} }

// OnEarth indexes points by metres along a great circle. It places them in space,
// where the date line and the poles are like anywhere else.
func OnEarth[P Place, ID ~int32](points []P, metres float64) *Index[P, ID] {
	return newIndex[P, ID](points, onSphere, chord).WithRadius(metres)
}

func newIndex[P Place, ID ~int32](points []P, locate func(x, y float64) vector, straight func(float64) float64) *Index[P, ID] {
	x := &Index[P, ID]{locate: locate, straight: straight, tree: tree[ID]{vectors: make([]vector, len(points)), ids: make([]ID, len(points))}}
	for i, p := range points {
		x.vectors[i], x.ids[i] = x.vector(p), ID(i)
	}
	x.grow(isSmall)
	return x
}

// New is [OnEarth] or [InPlane].
func New[P Place, ID ~int32](points []P, radius float64, onEarth bool) *Index[P, ID] {
	if onEarth {
		return OnEarth[P, ID](points, radius)
	}
	return InPlane[P, ID](points, radius)
}

// WithRadius returns an index of the same points, which shares the tree.
func (x Index[P, ID]) WithRadius(radius float64) *Index[P, ID] {
	const margin = 1e-14 // well above the rounding error of a squared distance
	x.reach = x.straight(radius)
	x.in, x.out = x.reach*x.reach*(1-margin), x.reach*x.reach*(1+margin)
	return &x
}

func (x *Index[P, ID]) vector(p P) vector {
	place := struct{ X, Y float64 }(p)
	return x.locate(place.X, place.Y)
}

func isSmall(n *node) bool {
	const leafSize = 24 // points; to test so few is quicker than to descend
	return n.to-n.from <= leafSize
}

// grow sorts the vectors into nodes, down to those that may be leaves.
func (x *tree[ID]) grow(isLeaf func(*node) bool) {
	if len(x.vectors) > 0 {
		x.split(0, len(x.vectors), isLeaf)
	}
}

// split adds the node of vectors[from:to], and halves its box along the longest side.
func (x *tree[ID]) split(from, to int, isLeaf func(*node) bool) {
	n := node{low: x.vectors[from], high: x.vectors[from], from: int32(from), to: int32(to)}
	for _, v := range x.vectors[from:to] {
		for axis, c := range v {
			if c < n.low[axis] {
				n.low[axis] = c
			} else if c > n.high[axis] {
				n.high[axis] = c
			}
		}
	}
	self, longest := len(x.nodes), 0
	x.nodes = append(x.nodes, n)
	for axis := range n.low {
		if n.high[axis]-n.low[axis] > n.high[longest]-n.low[longest] {
			longest = axis
		}
	}
	if n.low == n.high || isLeaf(&x.nodes[self]) {
		return
	}
	cut, middle := min((n.low[longest]+n.high[longest])/2, math.Nextafter(n.high[longest], n.low[longest])), from
	for i := from; i < to; i++ {
		if x.vectors[i][longest] <= cut {
			x.vectors[i], x.vectors[middle] = x.vectors[middle], x.vectors[i]
			x.ids[i], x.ids[middle] = x.ids[middle], x.ids[i]
			middle++
		}
	}
	x.split(from, middle, isLeaf)
	x.nodes[self].right = int32(len(x.nodes))
	x.split(middle, to, isLeaf)
}

// Count returns the number of points within reach of a place. Its time goes with
// the points near the edge of the circle, not with those inside.
func (x *Index[P, ID]) Count(place P) (count int) {
	x.search(place, func(ids []ID) { count += len(ids) })
	return count
}

// Append appends the points within reach of a place, in no particular order.
func (x *Index[P, ID]) Append(to []ID, place P) []ID {
	x.search(place, func(ids []ID) { to = append(to, ids...) })
	return to
}

func (x *Index[P, ID]) search(place P, found func([]ID)) {
	if len(x.nodes) > 0 {
		centre := x.vector(place)
		x.visit(0, &centre, found)
	}
}

func (x *Index[P, ID]) visit(at int32, centre *vector, found func([]ID)) {
	n := &x.nodes[at]
	var near, far float64
	for axis, c := range centre {
		below, above := n.low[axis]-c, c-n.high[axis]
		if below < above {
			below, above = above, below
		}
		if below > 0 {
			near += float64(below * below)
		}
		far += float64(above * above)
	}
	switch {
	case near > x.out:
	case far < x.in:
		found(x.ids[n.from:n.to])
	case n.right != 0:
		x.visit(at+1, centre, found)
		x.visit(n.right, centre, found)
	case n.low == n.high: // any number of points at one place
		if x.reaches(centre, &n.low) {
			found(x.ids[n.from:n.to])
		}
	default:
		for i := n.from; i < n.to; i++ {
			if x.reaches(centre, &x.vectors[i]) {
				found(x.ids[i : i+1])
			}
		}
	}
}

func (x *Index[P, ID]) reaches(a, b *vector) bool {
	dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	if squared := float64(dx*dx) + float64(dy*dy) + float64(dz*dz); squared < x.in || squared > x.out {
		return squared < x.in
	}
	return length(vector{dx, dy, dz}) <= x.reach
}

// length returns the length of v, rounded once.
func length(v vector) float64 {
	const precision = 256
	if v[2] == 0 && (v[0] == 0 || v[1] == 0) { // common on a grid
		return math.Abs(v[0] + v[1])
	}
	sum := new(big.Float).SetPrec(precision)
	for _, c := range v {
		term := big.NewFloat(c).SetPrec(precision)
		sum.Add(sum, term.Mul(term, term))
	}
	rounded, _ := sum.Sqrt(sum).Float64()
	return rounded
}
