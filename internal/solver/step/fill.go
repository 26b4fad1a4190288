package step

import (
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// Fill is greedy: it adds the best set until nothing that fits adds anything, and then
// what the quotas and the floors still need.
func Fill(s *problem.Solution) {
	addBest(s)
	if s.Shortfall() > 0 {
		MeetQuotas(s)
		addBest(s)
	}
}

func addBest(s *problem.Solution) {
	p := s.Problem()
	full := func() bool { return s.Value() == p.Coverable() || p.UnitCosts() && s.Slack() <= 0 }
	if full() {
		return
	}
	constrained := p.NumConstraints() > 0
	for set := range order.BestFirst(p.Sets(), p.NumSets(), func(set problem.Set) order.Ratio {
		if cost := p.Cost(set); cost <= s.Slack() && (!constrained || s.Fits(set)) {
			return order.Ratio{Amount: s.Gain(set), Per: cost}
		}
		return order.Ratio{}
	}) {
		if s.Add(set); full() {
			return
		}
	}
}

// forcings is how often addNeeded forces a set in. Each looks at every set, and what so many
// do not mend is better left to tabu search.
const forcings = 64

// MeetQuotas adds the cheapest sets that the quotas need, and then mends the floors. Both
// are hard problems, so it may leave a shortfall.
func MeetQuotas(s *problem.Solution) {
	if addNeeded(s); s.Deficit() > 0 {
		MeetFloors(s)
	}
}

// addNeeded adds sets for the quotas. Where chosen sets bar them all, it forces one in and tries again.
func addNeeded(s *problem.Solution) {
	var barred []problem.Set
	for try := uint64(0); s.Shortfall() > floorsShort(s); try++ {
		barred = barred[:0]
		for _, set := range s.Problem().SetsByCost() {
			switch {
			case !s.Needs(set) || s.Has(set):
			case s.Fits(set):
				s.Add(set)
			default:
				barred = append(barred, set)
			}
		}
		if s.Shortfall() == floorsShort(s) || len(barred) == 0 || try == forcings {
			return
		}
		s.Force(barred[rng.Mix(try)%uint64(len(barred))])
	}
}
