package problem

// Part returns the problem of some sets and some elements alone, under a budget in the
// units of [Problem.Cost]. They are numbered in the order of the lists, which the part
// keeps. No set of it is included or excluded.
// It costs the sizes of those sets, however large p is.
func (p *Problem) Part(sets []Set, elements []Element, budget int64) *Problem {
	numbers, _ := p.scratch.Get().(*[]Element) // of each element in the part, plus 1
	if numbers == nil {
		numbers = new(make([]Element, p.NumElements()))
	}
	weights := make([]int64, len(elements))
	for i, e := range elements {
		(*numbers)[e], weights[i] = Element(i+1), p.Weight(e)
	}
	part := p.derived(&origin{p, sets, elements}, weights, *numbers, budget)
	for _, e := range elements {
		(*numbers)[e] = 0
	}
	p.scratch.Put(numbers)
	return part
}

// derived builds a problem from sets and elements of p. Numbers has, for each element of p,
// its number in the new problem plus 1, or 0 if it is left out.
func (p *Problem) derived(from *origin, weights []int64, numbers []Element, budget int64) *Problem {
	m := &model{origin: from, weights: newAmounts(weights, p.weights.scale), roles: make([]role, len(from.sets))}
	costs, most := make([]int64, len(from.sets)), 0
	for i, s := range from.sets {
		costs[i], most = p.statedCosts.units[s], most+len(p.Members(s))
	}
	m.statedCosts = newAmounts(costs, p.statedCosts.scale)
	m.members = lists[Element]{make([]int32, 1, len(from.sets)+1), make([]Element, 0, most)}
	sorter := sorter{elements: len(weights)}
	for _, s := range from.sets {
		for _, e := range p.Members(s) {
			if number := numbers[e]; number > 0 {
				m.members.items = append(m.members.items, number-1)
			}
		}
		sorter.sort(m.members.items[m.members.starts[len(m.members.starts)-1]:])
		m.members.starts = append(m.members.starts, int32(len(m.members.items)))
	}
	m.index()
	if p.limit.kind == bySets {
		budget = min(budget, int64(p.NumSets()))
		return m.limited(AtMost(int(budget)), min(budget, int64(len(from.sets))))
	}
	return m.limited(Budget(p.statedCosts.scale.Float(budget)), min(budget, m.statedCosts.total))
}
