package problem

import "slices"

// Part returns the problem of some sets and some elements alone, under a budget in the
// units of [Problem.Cost]. They are numbered in the order of the lists, which the part
// keeps. No set of it is included or excluded, and floors ask as much of it as of p.
// Without constraints it costs the sizes of those sets, however large p is.
//
// It is low-level: see the package comment.
func (p *Problem) Part(sets []Set, elements []Element, budget int64) *Problem {
	numbers, _ := p.scratch.Get().(*[]Element) // of each element in the part, plus 1
	if numbers == nil {
		numbers = new(make([]Element, p.NumElements()))
	}
	levels := lists[int64]{make([]int32, 1, len(elements)+1), make([]int64, 0, len(elements))}
	for i, e := range elements {
		(*numbers)[e], levels.items = Element(i+1), append(levels.items, p.Levels(e)...)
		levels.close()
	}
	tally := NewTally(p, nil)
	constraints, _ := tally.remaining(sets)
	part := p.derived(&origin{p, sets, elements}, levels, constraints, tally, *numbers, budget)
	for _, e := range elements {
		(*numbers)[e] = 0
	}
	p.scratch.Put(numbers)
	return part
}

// derived builds a problem from sets and elements of p. Numbers has, for each element of p,
// its number in the new problem plus 1, or 0 if it is left out. Taken is the tally of the sets that are decided.
func (p *Problem) derived(from *origin, levels lists[int64], c *constraints, taken *Tally, numbers []Element, budget int64) *Problem {
	m := &model{origin: from, roles: make([]role, len(from.sets))}
	m.setLevels(levels, p.weights.scale)
	costs, most := make([]int64, len(from.sets)), 0
	for i, s := range from.sets {
		costs[i], most = p.statedCosts.units[s], most+len(p.Members(s))
	}
	m.statedCosts = newAmounts(costs, p.statedCosts.scale)
	m.members = lists[Element]{make([]int32, 1, len(from.sets)+1), make([]Element, 0, most)}
	sorter := sorter{elements: levels.len()}
	for _, s := range from.sets {
		for _, e := range p.Members(s) {
			if number := numbers[e]; number > 0 {
				m.members.items = append(m.members.items, number-1)
			}
		}
		sorter.sort(m.members.items[m.members.starts[len(m.members.starts)-1]:])
		m.members.close()
	}
	m.index()
	m.clipLevels()
	if taken.Deficit() > 0 {
		m.floors = p.floors.left(from.elements, taken.floors.lacks)
		c.addCuts(m)
	}
	if c != nil {
		m.constraints = c.indexed(m)
	}
	if p.limit.kind == bySets {
		budget = min(budget, int64(p.NumSets()))
		return m.limited(AtMost(int(budget)), min(budget, int64(len(from.sets))))
	}
	return m.limited(Budget(p.statedCosts.scale.Float(budget)), min(budget, m.statedCosts.total))
}

// remaining returns the constraints on some more sets, numbered by their places in the list,
// and for each of the problem's constraints the new one, or -1.
func (t *Tally) remaining(sets []Set) (*constraints, []Constraint) {
	if t == nil {
		return nil, nil
	}
	old, numbers := t.p.constraints, make([]Set, t.p.NumSets()) // of each set, plus 1
	for i, set := range sets {
		numbers[set] = Set(i + 1)
	}
	var originals []Constraint
	c := newConstraints(func(i Constraint) string { return old.rule(originals[i]) })
	c.spacing = old.spacing.only(sets)
	renumbered := slices.Repeat([]Constraint{none}, len(old.least))
	var counted []Set
	// Quotas that are met lose their place among the first.
	for _, short := range []bool{true, false} {
		for i := range old.firstCut() {
			least, most := t.p.Range(i)
			if short != (least > t.Count(i)) {
				continue
			}
			counted = counted[:0]
			for _, set := range t.p.Counted(i) {
				if numbers[set] > 0 {
					counted = append(counted, numbers[set]-1)
				}
			}
			if c.add(counted, least-t.Count(i), most-t.Count(i)) {
				renumbered[i], originals = Constraint(len(originals)), append(originals, i)
				if short && i == old.across {
					c.cutAcross()
				}
			}
		}
	}
	if old.count != none {
		c.count = renumbered[old.count]
	}
	return c, renumbered
}
