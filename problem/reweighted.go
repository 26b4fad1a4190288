package problem

// Reweighted returns the same sets, elements and limit with other weights, which are whole
// numbers of zero or more and sum to less than 2^53. The two problems share their lists, and
// the new one keeps the slice. Further levels stay in proportion to the first, rounded up.
// It has no floors, which speak of the old weights.
//
// It is low-level: see the package comment.
func (p *Problem) Reweighted(weights []int64) *Problem {
	m := *p.model
	m.weights, m.floors = newAmounts(weights, Scale{}), nil
	if p.Leveled() {
		m.levels.items = make([]int64, 0, len(p.levels.items))
		for e := range p.Elements() {
			for n := range p.Levels(e) {
				m.levels.items = append(m.levels.items, inProportion(weights[e], p.Levels(e), n))
			}
		}
		m.weights.total = sum(m.levels.items)
	}
	m.weigh()
	q := *p
	q.model = &m
	return &q
}
