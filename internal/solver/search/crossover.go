package search

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A difference is a group of sets in which two solutions differ, and that shares no element
// with another group unless both solutions cover it anyway. So its effect does not depend on
// which of the others are taken over. Nor does it share a constraint with another.
type difference struct {
	sets        []problem.Set
	value, cost int64 // its effect
}

// Crossover is partition crossover, after Whitley and others: it takes over into s those of the
// independent differences of the other sets that together do best within the budget. On a large,
// sparse problem, a search that ends lower than it began has still found gains here and there.
// Any rules must be local, as the reduce package has it.
func Crossover(s *problem.Solution, other []problem.Set) {
	var gains, savings []difference
	for _, d := range differences(s, other) {
		switch {
		case d.value >= 0 && d.cost <= 0: // An equal one too, which leads to new ground.
			flip(s, d.sets)
		case d.value > 0:
			gains = append(gains, d)
		case d.cost < 0:
			savings = append(savings, d)
		}
	}
	rate := func(d difference) float64 { return float64(d.value) / float64(d.cost) }
	slices.SortStableFunc(gains, func(a, b difference) int { return cmp.Compare(rate(b), rate(a)) })
	slices.SortStableFunc(savings, func(a, b difference) int { return cmp.Compare(rate(a), rate(b)) })
	var value, best int64
	slack, saved, gained, paid := s.Slack(), 0, 0, 0
	for i, d := range gains {
		for value, slack = value+d.value, slack-d.cost; slack < 0 && saved < len(savings); saved++ {
			value, slack = value+savings[saved].value, slack-savings[saved].cost
		}
		if slack >= 0 && value >= best {
			best, gained, paid = value, i+1, saved
		}
	}
	for _, d := range slices.Concat(gains[:gained], savings[:paid]) {
		flip(s, d.sets)
	}
}

func flip(s *problem.Solution, sets []problem.Set) {
	for _, set := range sets {
		if s.Has(set) {
			s.Remove(set)
		} else {
			s.Add(set)
		}
	}
}

func differences(s *problem.Solution, other []problem.Set) (found []difference) {
	p := s.Problem()
	followed := make([]bool, p.NumConstraints())
	differs, settled := make([]bool, p.NumSets()), make([]bool, p.NumElements())
	for _, set := range s.Chosen() {
		differs[set] = true
	}
	for _, set := range other {
		if differs[set] = !s.Has(set); s.Has(set) && !p.Leveled() {
			for _, e := range p.Members(set) {
				settled[e] = true
			}
		}
	}
	for _, seed := range slices.Concat(s.Chosen(), other) {
		if !differs[seed] {
			continue
		}
		sets := []problem.Set{seed}
		differs[seed] = false
		join := func(neighbours []problem.Set) {
			for _, set := range neighbours {
				if differs[set] {
					sets, differs[set] = append(sets, set), false
				}
			}
		}
		for i := 0; i < len(sets); i++ { //nolint:intrange // The list grows.
			for _, e := range p.Members(sets[i]) {
				if !settled[e] {
					settled[e] = true
					join(p.Covering(e))
				}
			}
			for _, c := range p.ConstraintsOn(sets[i]) {
				if !followed[c] {
					followed[c] = true
					join(p.Counted(c))
				}
			}
		}
		value, cost := s.Value(), s.Cost()
		flip(s, sets)
		found = append(found, difference{sets, s.Value() - value, s.Cost() - cost})
		flip(s, sets)
	}
	return found
}
