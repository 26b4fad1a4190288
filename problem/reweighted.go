package problem

// Reweighted returns the same sets, elements and limit with other weights, which are whole
// numbers of zero or more and sum to less than 2^53. The two problems share their lists, and
// the new one keeps the slice.
func (p *Problem) Reweighted(weights []int64) *Problem {
	m := *p.model
	m.weights = newAmounts(weights, Scale{})
	m.weigh()
	q := *p
	q.model = &m
	return &q
}
