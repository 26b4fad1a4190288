package problem

import (
	"cmp"
	"slices"
)

// A Solution is a choice of sets, with the gain or loss of every set kept up to
// date. Adding or removing a set costs its size, plus the number of sets that
// cover each element that becomes covered or uncovered.
//
// A solution may break the limit or a rule on the way to a better one; [Solution.Check]
// says whether it does. It is not safe for concurrent use. The slices that its
// methods return are its own, and are valid until it next changes.
type Solution struct{ counter }

// NewSolution returns the solution that holds the included sets and no others.
func NewSolution(p *Problem) *Solution {
	s := &Solution{newCounter(p, p.allLevels())}
	s.Reset()
	return s
}

// Reset makes s what [NewSolution] returns, without allocating.
func (s *Solution) Reset() {
	for _, set := range s.chosen {
		s.place[set] = 0
		s.tally.Remove(set)
	}
	s.value, s.cost, s.chosen = 0, 0, s.chosen[:0]
	copy(s.change, s.p.sizes)
	s.uncoverAll()
	for _, set := range s.p.included {
		s.Add(set)
	}
}

// Clone returns a copy that shares nothing with s but the problem.
func (s *Solution) Clone() *Solution {
	c := *s
	c.chosen, c.place = slices.Clone(s.chosen), slices.Clone(s.place)
	c.change, c.cover = slices.Clone(s.change), slices.Clone(s.cover)
	c.short, c.tally = slices.Clone(s.short), s.tally.clone()
	c.uncovered = append(make([]Element, 0, len(s.cover)), s.uncovered...)
	return &c
}

// SwapDelta returns the change in value if the chosen set out gave way to the
// unchosen set in. It costs the size of in.
func (s *Solution) SwapDelta(out, in Set) int64 {
	delta := s.Gain(in) - s.Loss(out)
	for set, stake := range s.Stakes(in) {
		if set == out {
			delta += stake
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
// order first. Included sets stay, and those that a quota needs.
func (s *Solution) Trim() {
	var idle []Set
	for _, set := range s.chosen {
		if s.Loss(set) == 0 && !s.p.IsIncluded(set) {
			idle = append(idle, set)
		}
	}
	slices.SortFunc(idle, func(a, b Set) int { return cmp.Or(cmp.Compare(s.p.Cost(b), s.p.Cost(a)), cmp.Compare(b, a)) })
	for _, set := range idle {
		if s.Loss(set) == 0 && s.tally.Spares(set) {
			s.Remove(set)
		}
	}
}
