package spatial

import "math"

// Nearest returns the point that is closest to a place, the first of equal ones,
// whatever the radius. The index must not be empty. On the Earth the distance is in a
// straight line, which [Arc] turns into one on the ground.
func (x *Index[P, ID]) Nearest(place P) (id ID, distance float64) {
	v, least := x.vector(place), math.Inf(1)
	var visit func(at int32)
	visit = func(at int32) {
		n := &x.nodes[at]
		if n.right == 0 {
			for i := n.from; i < n.to; i++ {
				if d := squaredGap(v, x.vectors[i], x.vectors[i]); d < least || d == least && x.ids[i] < id {
					id, least = x.ids[i], d
				}
			}
			return
		}
		children := [2]int32{at + 1, n.right}
		var gaps [2]float64
		for i, child := range children {
			gaps[i] = squaredGap(v, x.nodes[child].low, x.nodes[child].high)
		}
		first := 0
		if gaps[1] < gaps[0] {
			first = 1
		}
		for _, i := range [2]int{first, 1 - first} {
			if gaps[i] <= least {
				visit(children[i])
			}
		}
	}
	visit(0)
	return id, math.Sqrt(least)
}

// squaredGap returns the squared distance from v to a box.
func squaredGap(v, low, high vector) (sum float64) {
	for axis, c := range v {
		d := max(low[axis]-c, c-high[axis], 0)
		sum += float64(d * d)
	}
	return sum
}
