package localsearch

import (
	"slices"
	"sort"

	"github.com/grasp/grasp/problem"
)

// A frontier holds the Pareto-optimal sets, which gain more than every cheaper set, as
// of the last update: cheapest first, and so the highest gain last.
type frontier []candidate

type candidate struct {
	set        problem.Set
	gain, cost int64
}

// update scans all sets.
func (f *frontier) update(s *problem.Solution) {
	p, list := s.Problem(), (*f)[:0]
	var highest int64
	for _, set := range p.SetsByCost() {
		if gain := s.Gain(set); gain > highest {
			if n := len(list); n > 0 && list[n-1].cost == p.Cost(set) {
				list = list[:n-1]
			}
			list, highest = append(list, candidate{set, gain, p.Cost(set)}), gain
		}
	}
	*f = list
}

// replace updates the frontier if the set, which was just chosen, is on it.
func (f *frontier) replace(s *problem.Solution, chosen problem.Set) {
	if slices.ContainsFunc(*f, func(x candidate) bool { return x.set == chosen }) {
		f.update(s)
	}
}

// within returns the set of the highest gain that costs at most room, or a gain of 0.
func (f *frontier) within(room int64) (set problem.Set, gain int64) {
	n := sort.Search(len(*f), func(i int) bool { return (*f)[i].cost > room })
	if n == 0 {
		return 0, 0
	}
	return (*f)[n-1].set, (*f)[n-1].gain
}
