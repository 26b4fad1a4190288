package problem

import (
	"fmt"
	"slices"
)

// A Restriction is what is left of a problem once some sets are decided.
//
// It is low-level: see the package comment.
type Restriction struct {
	// Problem has the sets that are still open and can help, the elements that they
	// can still gain, and the rest of the budget. Elements that the same sets cover
	// are merged into one, unless floors part them. It bears the name of the first.
	Problem *Problem
	// Value is what the sets that were taken cover: a solution of Problem is worth
	// so much more together with them.
	Value int64
	// Taken holds those sets, the included ones too.
	Taken []Set
	// Sets gives, for each set of Problem, the original one. It is ascending.
	Sets []Set
	// Elements gives, for each original element, the one of Problem that it is part
	// of, or -1.
	Elements []Element
	// Constraints gives, for each original constraint, the one of Problem, or -1.
	Constraints []Constraint
}

// An origin tells a restricted problem where to find its names.
type origin struct {
	problem  *Problem
	sets     []Set
	elements []Element
}

func (o *origin) findSet(name string) (Set, error) {
	original, err := o.problem.FindSet(name)
	if err != nil {
		return 0, err
	}
	s := slices.Index(o.sets, original)
	if s < 0 {
		return 0, fmt.Errorf("set %q is not in the restricted problem", name)
	}
	return Set(s), nil
}

// Restrict takes the included sets and those in take, leaves those that open
// accepts to be chosen, and gives up the rest. It reports false if what it would
// take does not fit, breaks a rule or is excluded. The sets that are left may be too few for a quota or a floor.
//
// It is low-level: see the package comment.
func (p *Problem) Restrict(take []Set, open func(Set) bool) (*Restriction, bool) {
	r := &Restriction{Taken: slices.Concat(p.included, take), Elements: make([]Element, p.NumElements())}
	slices.Sort(r.Taken)
	r.Taken = slices.Compact(r.Taken)
	budget, counts := p.budget, make([]int32, p.NumElements())
	for _, s := range r.Taken {
		if budget -= p.Cost(s); budget < 0 || p.IsExcluded(s) {
			return nil, false
		}
		for _, e := range p.Members(s) {
			r.Value += p.Level(e, int(counts[e]))
			counts[e]++
		}
	}
	tally := NewTally(p, r.Taken)
	if tally != nil && (tally.over > 0 || tally.crowd.broken()) {
		return nil, false
	}
	for e := range p.Elements() {
		if p.Level(e, int(counts[e])) == 0 {
			r.Elements[e] = -1
		} else if floor := p.FloorOf(e); floor != none && tally.Lack(floor) > 0 {
			r.Elements[e] = Element(1 + floor)
		}
	}
	live := func(e Element) bool { return r.Elements[e] >= 0 }
	for s := range p.Sets() {
		if p.Cost(s) > budget || p.IsExcluded(s) || !open(s) || !tally.Needs(s) && !slices.ContainsFunc(p.Members(s), live) {
			continue
		}
		if _, taken := slices.BinarySearch(r.Taken, s); !taken && tally.Fits(s) {
			r.Sets = append(r.Sets, s)
		}
	}
	p.classify(r.Sets, r.Elements)
	from, levels, numbers := p.merged(r.Sets, r.Elements, counts)
	var left *constraints
	left, r.Constraints = tally.remaining(r.Sets)
	r.Problem = p.derived(from, levels, left, tally, numbers, budget)
	p.constraints.linkCuts(r.Problem.constraints, r.Constraints)
	return r, true
}

// classify gives two elements the same class if the same of the sets cover them.
// They start in class 0, or in 1 plus their floor, and each set splits the classes further. Those below 0
// stay out. One that none of the sets covers ends in class 0.
func (p *Problem) classify(sets []Set, classes []Element) {
	type class struct {
		size    int32
		splitBy Set     // plus 1
		into    Element // the class that splitBy moves its elements to
	}
	first := Element(1 + p.NumFloors())
	table := slices.Repeat([]class{{size: int32(len(classes)) + 1}}, int(first)) // These are never emptied and reused.
	var unused []Element
	for _, s := range sets {
		for _, e := range p.Members(s) {
			from := classes[e]
			if from < 0 {
				continue
			}
			if table[from].splitBy != s+1 {
				if len(unused) == 0 {
					unused, table = append(unused, Element(len(table))), append(table, class{})
				}
				table[from].splitBy, table[from].into, unused = s+1, unused[len(unused)-1], unused[:len(unused)-1]
			}
			classes[e] = table[from].into
			table[classes[e]].size++
			if table[from].size--; table[from].size == 0 {
				unused = append(unused, from)
			}
		}
	}
	for e := 0; first > 1 && e < len(classes); e++ {
		if classes[e] < first {
			classes[e] = min(classes[e], 0)
		}
	}
}

// merged makes an element of each class above 0, and turns classes into those elements. Each has
// the sum of the levels that its members have left, once they are covered so many times.
func (p *Problem) merged(sets []Set, classes []Element, counts []int32) (from *origin, levels lists[int64], firsts []Element) {
	from, levels.starts = &origin{problem: p, sets: sets}, []int32{0}
	numbers := make([]Element, len(classes)+2+p.NumFloors()) // of each class, plus 1
	firsts = make([]Element, len(classes))                   // the same, for the first element of each class
	for e, class := range classes {
		if class <= 0 {
			classes[e] = -1
			continue
		}
		if numbers[class] == 0 {
			from.elements, levels.starts = append(from.elements, Element(e)), append(levels.starts, 0)
			numbers[class], firsts[e] = Element(len(from.elements)), Element(len(from.elements))
		}
		classes[e] = numbers[class] - 1
		length := &levels.starts[numbers[class]] // until they are summed
		*length = max(*length, int32(len(p.Levels(Element(e))))-counts[e])
	}
	for i := range from.elements {
		levels.starts[i+1] += levels.starts[i]
	}
	levels.items = make([]int64, levels.starts[len(from.elements)])
	for e, merged := range classes {
		if merged >= 0 {
			for n, level := range p.Levels(Element(e))[counts[e]:] {
				levels.at(int(merged))[n] += level
			}
		}
	}
	return from, levels, firsts
}
