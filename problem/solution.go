package problem

import (
	"cmp"
	"fmt"
	"slices"
)

// A Solution is a choice of sets, with the gain or loss of every set kept up to
// date. Adding or removing a set costs its size, plus the number of sets that
// cover each element that becomes covered or uncovered.
//
// A solution may break the limit on the way to a better one; [Solution.Check]
// says whether it does. It is not safe for concurrent use. The slices that its
// methods return are its own, and are valid until it next changes.
type Solution struct{ counter }

// NewSolution returns the solution that holds the included sets and no others.
func NewSolution(p *Problem) *Solution {
	s := &Solution{newCounter(p, p.weights.units)}
	s.Reset()
	return s
}

// Reset makes s what [NewSolution] returns, without allocating.
func (s *Solution) Reset() {
	for _, set := range s.chosen {
		s.place[set] = 0
	}
	s.value, s.cost, s.chosen = 0, 0, s.chosen[:0]
	copy(s.change, s.p.sizes)
	s.uncovered = s.uncovered[:len(s.cover)]
	for e := range s.cover {
		s.cover[e], s.uncovered[e] = cover{link: int32(e)}, Element(e)
	}
	for _, set := range s.p.included {
		s.Add(set)
	}
}

// Clone returns a copy that shares nothing with s but the problem.
func (s *Solution) Clone() *Solution {
	c := *s
	c.chosen, c.place = slices.Clone(s.chosen), slices.Clone(s.place)
	c.change, c.cover = slices.Clone(s.change), slices.Clone(s.cover)
	c.uncovered = append(make([]Element, 0, len(s.cover)), s.uncovered...)
	return &c
}

// Fits reports whether a set may be added: it is not chosen, not excluded, and
// costs no more than the slack.
func (s *Solution) Fits(set Set) bool {
	return s.p.Cost(set) <= s.Slack() && !s.Has(set) && !s.p.IsExcluded(set)
}

// SwapDelta returns the change in value if the chosen set out gave way to the
// unchosen set in. It costs the size of in.
func (s *Solution) SwapDelta(out, in Set) int64 {
	delta := s.Gain(in) - s.Loss(out)
	for _, e := range s.p.Members(in) {
		if s.cover[e] == (cover{1, int32(out)}) {
			delta += s.p.Weight(e)
		}
	}
	return delta
}

// AddAll does what Add does for each of the sets in turn, and on a dense problem
// does it faster.
func (s *Solution) AddAll(sets []Set) {
	entering := 0
	for _, set := range sets {
		if !s.Has(set) {
			entering += len(s.p.Members(set))
		}
	}
	atOnce := s.p.rowsBeatLists(entering)
	for _, set := range sets {
		s.add(set, !atOnce)
	}
	if atOnce {
		s.gainsFromRows()
	}
}

// Swap replaces the chosen set out by the unchosen set in. It is faster than
// Remove and then Add, since what the two share is never uncovered.
func (s *Solution) Swap(out, in Set) {
	s.Add(in)
	s.Remove(out)
}

// Assign makes the given sets the chosen ones, moving only those that differ.
// With a copy of [Solution.Chosen], it undoes any number of moves.
func (s *Solution) Assign(sets []Set) {
	wanted := slices.Clone(sets)
	slices.Sort(wanted)
	s.AddAll(wanted)
	for _, set := range slices.Backward(s.chosen) { // Remove fills the gap from the end.
		if _, ok := slices.BinarySearch(wanted, set); !ok {
			s.Remove(set)
		}
	}
}

// Trim drops the sets that add nothing, the dearest and then the last in input
// order first. Included sets stay.
func (s *Solution) Trim() {
	var idle []Set
	for _, set := range s.chosen {
		if s.Loss(set) == 0 && !s.p.IsIncluded(set) {
			idle = append(idle, set)
		}
	}
	slices.SortFunc(idle, func(a, b Set) int { return cmp.Or(cmp.Compare(s.p.Cost(b), s.p.Cost(a)), cmp.Compare(b, a)) })
	for _, set := range idle {
		if s.Loss(set) == 0 {
			s.Remove(set)
		}
	}
}

// Check returns an error if s breaks the limit, lacks an included set or has an
// excluded one.
func (s *Solution) Check() error {
	p := s.p
	if s.Slack() < 0 {
		return fmt.Errorf("the chosen sets need %s, but %s", p.CostScale().Format(s.cost), p.limit)
	}
	for _, set := range p.included {
		if !s.Has(set) {
			return fmt.Errorf("the included set %q is not chosen", p.SetName(set))
		}
	}
	for _, set := range s.chosen {
		if p.IsExcluded(set) {
			return fmt.Errorf("the excluded set %q is chosen", p.SetName(set))
		}
	}
	return nil
}
