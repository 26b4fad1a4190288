package search

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// KeepToday undoes the changes to today's sets that gain nothing: a search drops a set that adds
// nothing, and takes a new one that is only as good, but a planner would do neither.
func KeepToday(p *problem.Problem, a Answer) Answer {
	change := p.Rules().Change
	if change == nil || a.Value == Unmet {
		return a
	}
	s, today := SolutionOf(p, a.Sets), slices.Sorted(slices.Values(change.From))
	added := slices.DeleteFunc(slices.Clone(a.Sets), func(set problem.Set) bool {
		_, found := slices.BinarySearch(today, set)
		return found
	})
	for again := true; again; {
		again = false
		for _, old := range today {
			if s.Has(old) {
				continue
			}
			if i := slices.IndexFunc(added, func(set problem.Set) bool { return s.SwapDelta(set, old) >= 0 && s.CanSwap(set, old) }); i >= 0 {
				s.Swap(added[i], old)
				added, again = slices.Delete(added, i, i+1), true
			} else if s.Fits(old) {
				s.Add(old)
				again = true
			}
		}
	}
	return Answer{Sets: slices.Sorted(slices.Values(s.Chosen())), Value: s.Value(), Cost: s.Cost()}
}
