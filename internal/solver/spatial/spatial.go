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

// A Vector is where a place is in space. In the plane, its last coordinate is 0.
type Vector = [3]float64

// A Place is x and y, or longitude and latitude in degrees.
type Place interface{ ~struct{ X, Y float64 } }

// An Index holds points, which it knows by their positions in the list that it
// was made from. A point is within reach of a place if their distance, rounded
// to the nearest float64, is at most the radius.
type Index[P Place, ID ~int32] struct {
	locate   func(x, y float64) Vector
	straight func(radius float64) float64
	reach    float64 // in a straight line
	in, out  float64 // a squared distance below in is within reach, and one above out is not
	onEarth  bool
	byArc    bool // Between the two, the arc decides, against metres.
	metres   float64
	tree[ID]
}

// A tree holds vectors in nested boxes. The first node has them all.
type tree[ID ~int32] struct {
	vectors []Vector
	ids     []ID
	nodes   []node
}

// A node is the box around vectors[from:to]. Its children are the next node and
// nodes[right]; a leaf's right is 0.
type node struct {
	low, high       Vector
	from, to, right int32
}

// InPlane indexes points by Euclidean distance.
func InPlane[P Place, ID ~int32](points []P, radius float64) *Index[P, ID] {
	return newIndex[P, ID](points, inPlane, math.Abs).WithRadius(radius)
}

func inPlane(x, y float64) Vector { return Vector{x, y} }

// OnEarth indexes points by metres along a great circle. It places them in space,
// where the date line and the poles are like anywhere else.
func OnEarth[P Place, ID ~int32](points []P, metres float64) *Index[P, ID] {
	x := newIndex[P, ID](points, onSphere, chord).WithRadius(metres)
	x.onEarth = true
	return x
}

func newIndex[P Place, ID ~int32](points []P, locate func(x, y float64) Vector, straight func(float64) float64) *Index[P, ID] {
	x := &Index[P, ID]{locate: locate, straight: straight, tree: tree[ID]{vectors: make([]Vector, len(points)), ids: make([]ID, len(points))}}
	for i, p := range points {
		x.vectors[i], x.ids[i] = x.Vector(p), ID(i)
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
	x.reach, x.byArc = x.straight(radius), false
	x.in, x.out = x.reach*x.reach*(1-margin), x.reach*x.reach*(1+margin)
	return &x
}

// Exactly is [Index.WithRadius] for the very distances of [Distances], which on the Earth are rounded otherwise.
func (x *Index[P, ID]) Exactly(radius float64) *Index[P, ID] {
	exact := x.WithRadius(radius)
	exact.in, exact.out = exact.reach*exact.reach*(1-arcMargin), exact.reach*exact.reach*(1+arcMargin)
	exact.metres, exact.byArc = radius, x.onEarth
	return exact
}

// arcMargin is well above the rounding error of a squared distance, and that of the way to an arc.
const arcMargin = 1e-11

// Ground turns a distance in a straight line into one as [Distances] measures it, but for rounding.
func (x *Index[P, ID]) Ground(straight float64) float64 {
	if x.onEarth {
		return Arc(straight)
	}
	return straight
}

// Vector returns where a place is.
func (x *Index[P, ID]) Vector(p P) Vector {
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
	x.search(place, func(from, to int32) { count += int(to - from) })
	return count
}

// Append appends the points within reach of a place, in no particular order.
func (x *Index[P, ID]) Append(to []ID, place P) []ID {
	x.search(place, func(from, end int32) { to = append(to, x.ids[from:end]...) })
	return to
}

func (x *Index[P, ID]) search(place P, found func(from, to int32)) {
	if len(x.nodes) > 0 {
		centre := x.Vector(place)
		x.visit(0, &centre, found)
	}
}

func (x *Index[P, ID]) visit(at int32, centre *Vector, found func(from, to int32)) {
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
		found(n.from, n.to)
	case n.right != 0:
		x.visit(at+1, centre, found)
		x.visit(n.right, centre, found)
	case n.low == n.high: // any number of points at one place
		if x.reaches(centre, &n.low) {
			found(n.from, n.to)
		}
	default:
		for i := n.from; i < n.to; i++ {
			if x.reaches(centre, &x.vectors[i]) {
				found(i, i+1)
			}
		}
	}
}

func (x *Index[P, ID]) reaches(a, b *Vector) bool {
	dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	if squared := float64(dx*dx) + float64(dy*dy) + float64(dz*dz); squared < x.in || squared > x.out {
		return squared < x.in
	}
	if x.byArc {
		return alongEarth(*a, *b) <= x.metres
	}
	return length(Vector{dx, dy, dz}) <= x.reach
}

// length returns the length of v, rounded once.
func length(v Vector) float64 {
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
