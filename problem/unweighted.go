package problem

import "slices"

// Unweighted returns the same problem with a weight of 1 for every element. It is p
// itself if that has those weights.
func (p *Problem) Unweighted() *Problem {
	if p.weights.uniform && p.weights.first() == 1 && p.weights.scale == (Scale{}) {
		return p
	}
	m := *p.model
	m.weights, m.included, m.coverable = newAmounts(slices.Repeat([]int64{1}, p.NumElements()), Scale{}), nil, 0
	m.index()
	return m.limited(p.limit, p.budget)
}
