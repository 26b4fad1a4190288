package network

import "math"

type vector = [3]float64

func squared(a, b *vector) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

type box struct{ low, high vector }

func (b box) join(other box) box {
	for axis := range b.low {
		b.low[axis], b.high[axis] = min(b.low[axis], other.low[axis]), max(b.high[axis], other.high[axis])
	}
	return b
}

// gap returns the squared distance to a point.
func (b *box) gap(p *vector) float64 {
	x, y, z := outside(p[0], b.low[0], b.high[0]), outside(p[1], b.low[1], b.high[1]), outside(p[2], b.low[2], b.high[2])
	return (float64(x*x) + float64(y*y) + float64(z*z)) / 4
}

// outside returns twice the distance from x to an interval, without a branch.
func outside(x, low, high float64) float64 {
	below, above := low-x, x-high
	return (below + math.Abs(below)) + (above + math.Abs(above))
}

// A tree is a complete k-d tree. Node 1 is its root, and node i has the children 2i and 2i+1.
type tree struct {
	points []vector // leaf by leaf
	ids    []int32
	boxes  []box
	leaves int
	starts []int32 // of each leaf's points
}

// leafSize is the most points in a leaf: to test so few is quicker than to descend.
const leafSize = 20

// newTree holds the points of the given ids.
func newTree(points []vector, ids []int32) *tree {
	t := &tree{leaves: 1}
	for t.leaves*leafSize < len(ids) {
		t.leaves *= 2
	}
	for leaf := range t.leaves + 1 {
		t.starts = append(t.starts, int32(int64(leaf)*int64(len(ids))/int64(t.leaves)))
	}
	items := make([]Item[float64], len(ids))
	for i, id := range ids {
		items[i] = Item[float64]{Size: 1, ID: id}
	}
	t.boxes, t.points, t.ids = make([]box, 2*t.leaves), make([]vector, len(ids)), make([]int32, len(ids))
	if len(ids) > 0 {
		t.split(points, items, 1, 0, t.leaves)
	}
	for i, item := range items {
		t.points[i], t.ids[i] = points[item.ID], item.ID
	}
	return t
}

// split halves the points of the leaves from first to last along the longest side of their box.
func (t *tree) split(points []vector, items []Item[float64], node, first, last int) {
	own := items[t.starts[first]:t.starts[last]]
	if t.boxes[node] = rateByLongestSide(points, own); node >= t.leaves {
		return
	}
	middle := (first + last) / 2
	Fill(own, float64(t.starts[middle]-t.starts[first]))
	t.split(points, items, 2*node, first, middle)
	t.split(points, items, 2*node+1, middle, last)
}

// rateByLongestSide returns the box around some points, and rates each by where it is along the longest side.
func rateByLongestSide(points []vector, items []Item[float64]) box {
	b, longest := box{points[items[0].ID], points[items[0].ID]}, 0
	for _, item := range items {
		for axis, c := range points[item.ID] {
			if c < b.low[axis] {
				b.low[axis] = c
			} else if c > b.high[axis] {
				b.high[axis] = c
			}
		}
	}
	for axis := range b.low {
		if b.high[axis]-b.low[axis] > b.high[longest]-b.low[longest] {
			longest = axis
		}
	}
	for i := range items {
		items[i].Rate = points[items[i].ID][longest]
	}
	return b
}

// nearest fills an empty list with the points nearest to p, in order, and their squared distances.
func (t *tree) nearest(found []Link, p *vector, most int) []Link {
	return t.descend(found, p, most, 1)
}

func (t *tree) descend(found []Link, p *vector, most, node int) []Link {
	if node >= t.leaves {
		for i := t.starts[node-t.leaves]; i < t.starts[node-t.leaves+1]; i++ {
			l := Link{t.ids[i], squared(p, &t.points[i])}
			if len(found) < most {
				found = append(found, l)
			} else if l.Distance >= found[most-1].Distance {
				continue
			}
			at := len(found) - 1
			for ; at > 0 && found[at-1].Distance > l.Distance; at-- {
				found[at] = found[at-1]
			}
			found[at] = l
		}
		return found
	}
	near, far := 2*node, 2*node+1
	nearGap, farGap := t.boxes[near].gap(p), t.boxes[far].gap(p)
	if farGap < nearGap {
		near, far, farGap = far, near, nearGap
	}
	if found = t.descend(found, p, most, near); len(found) < most || farGap < found[most-1].Distance {
		found = t.descend(found, p, most, far)
	}
	return found
}
