package spatial

import (
	"iter"
	"math"
	"slices"
)

// A Spacing tells which points are too close to each other: nearer than some distance, as
// [Distances] measures it. Its memory goes with the points, however many the pairs are.
//
// It sorts the points into cells, so small that any two points of one cell are too close.
type Spacing[ID ~int32] struct {
	vectors []Vector // by id
	apart   float64
	onEarth bool
	in, out float64 // a squared distance below in is too close, and one above out is not
	points  tree[ID]

	// CellOf has the cell of each point, or -1 if it has no place.
	CellOf []int32
	// Cells has the points of each cell, in ascending order.
	Cells [][]ID
	// Near has, for each cell, those that may hold a point too close to one of its own, and itself.
	Near [][]int32
}

// NewSpacing takes a distance above zero. A point with a coordinate of NaN is close to none.
func NewSpacing[P Place, ID ~int32](points []P, apart float64, onEarth bool) *Spacing[ID] {
	reach := apart
	if onEarth {
		reach = chord(apart)
	}
	s := &Spacing[ID]{
		vectors: vectorsOf(points, onEarth), apart: apart, onEarth: onEarth,
		in: reach * reach * (1 - arcMargin), out: reach * reach * (1 + arcMargin), CellOf: slices.Repeat([]int32{-1}, len(points)),
	}
	for id, v := range s.vectors {
		if !math.IsNaN(v[0] + v[1]) {
			s.points.vectors, s.points.ids = append(s.points.vectors, v), append(s.points.ids, ID(id))
		}
	}
	cells := tree[ID]{vectors: slices.Clone(s.points.vectors), ids: slices.Clone(s.points.ids)}
	cells.grow(func(n *node) bool { return squared(&n.low, &n.high) < s.in })
	s.points.grow(isSmall)
	s.listCells(&cells)
	return s
}

// listCells makes a cell of each leaf.
func (s *Spacing[ID]) listCells(t *tree[ID]) {
	numbers := make([]int32, len(t.nodes))
	for at, n := range t.nodes {
		if n.right == 0 {
			numbers[at], s.Cells = int32(len(s.Cells)), append(s.Cells, t.ids[n.from:n.to])
			slices.Sort(t.ids[n.from:n.to])
			for _, id := range t.ids[n.from:n.to] {
				s.CellOf[id] = numbers[at]
			}
		}
	}
	var near []int32
	for at := range t.nodes {
		if n := &t.nodes[at]; n.right == 0 {
			near = near[:0]
			t.leavesNear(0, n, s.out, func(leaf int32) { near = append(near, numbers[leaf]) })
			s.Near = append(s.Near, slices.Clone(near))
		}
	}
}

// leavesNear finds the leaves below a node that come within a squared distance of a box.
func (x *tree[ID]) leavesNear(at int32, box *node, most float64, found func(leaf int32)) {
	switch near, _ := gaps(&x.nodes[at], box); {
	case near > most:
	case x.nodes[at].right == 0:
		found(at)
	default:
		x.leavesNear(at+1, box, most, found)
		x.leavesNear(x.nodes[at].right, box, most, found)
	}
}

// gaps returns the least and the greatest squared distance between two boxes.
func gaps(a, b *node) (near, far float64) {
	for axis := range a.low {
		wide, narrow := a.low[axis]-b.high[axis], b.low[axis]-a.high[axis]
		if wide < narrow {
			wide, narrow = narrow, wide
		}
		if wide > 0 {
			near += float64(wide * wide)
		}
		far += float64(narrow * narrow)
	}
	return near, far
}

// TooClose reports whether two different points are.
func (s *Spacing[ID]) TooClose(a, b ID) bool { return a != b && s.close(&s.vectors[a], &s.vectors[b]) }

func (s *Spacing[ID]) close(a, b *Vector) bool {
	switch d := squared(a, b); {
	case d < s.in || !(d <= s.out):
		return d < s.in
	case s.onEarth:
		return alongEarth(*a, *b) < s.apart
	}
	return hypot(a[0]-b[0], a[1]-b[1]) < s.apart
}

// Pairs yields those that are too close, in ascending order, each with the lower id first.
func (s *Spacing[ID]) Pairs() iter.Seq[[2]ID] {
	return func(yield func([2]ID) bool) {
		var others []ID
		for a, cell := range s.CellOf {
			if cell < 0 {
				continue
			}
			others = others[:0]
			for _, near := range s.Near[cell] {
				later, _ := slices.BinarySearch(s.Cells[near], ID(a+1))
				for _, b := range s.Cells[near][later:] {
					if s.TooClose(ID(a), b) {
						others = append(others, b)
					}
				}
			}
			slices.Sort(others)
			for _, b := range others {
				if !yield([2]ID{ID(a), b}) {
					return
				}
			}
		}
	}
}

// Count returns the number of [Spacing.Pairs], or as soon as it is more than most, some number above that.
func (s *Spacing[ID]) Count(most int) (count int) {
	t := &s.points
	var visit func(i, j int32)
	visit = func(i, j int32) {
		a, b := &t.nodes[i], &t.nodes[j]
		all := int64(a.to-a.from) * int64(b.to-b.from)
		if i == j {
			all = (all - int64(a.to-a.from)) / 2
		}
		switch near, far := gaps(a, b); {
		case count > most || near > s.out:
		case far < s.in || near == far && s.close(&a.low, &b.low):
			count += int(min(all, int64(most)+1))
		case near == far: // any number of points at each of two places
		case i == j && a.right != 0:
			visit(i+1, i+1)
			visit(a.right, a.right)
			visit(i+1, a.right)
		case a.right != 0 && (b.right == 0 || a.to-a.from > b.to-b.from):
			visit(i+1, j)
			visit(a.right, j)
		case b.right != 0:
			visit(i, j+1)
			visit(i, b.right)
		default:
			count += s.countBetween(a, b)
		}
	}
	if len(t.nodes) > 0 {
		visit(0, 0)
	}
	return count
}

// countBetween counts the pairs of two leaves, or of one.
func (s *Spacing[ID]) countBetween(a, b *node) (count int) {
	vectors := s.points.vectors
	for i := a.from; i < a.to; i++ {
		others := vectors[b.from:b.to]
		if a == b {
			others = vectors[i+1 : b.to]
		}
		var sure, possible int // A branch here would be mispredicted.
		for j := range others {
			d := squared(&vectors[i], &others[j])
			sure, possible = sure+oneIf(d < s.in), possible+oneIf(d <= s.out)
		}
		if sure < possible {
			sure = 0
			for j := range others {
				sure += oneIf(s.close(&vectors[i], &others[j]))
			}
		}
		count += sure
	}
	return count
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
