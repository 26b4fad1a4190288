package construct

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

// Greedy takes the set of the highest gain per cost at each step, and of equal
// ones the first in input order. It always gives the same answer.
type Greedy struct{}

// Construct completes s.
func (Greedy) Construct(_ context.Context, s *problem.Solution, _ *rand.Rand) error {
	complete(s, func() {})
	return nil
}

func (Greedy) String() string { return "greedy" }

// complete lets build add sets, and adds greedily whatever still fits.
//
// Gain per cost alone can be arbitrarily bad: one cheap set may leave no room for
// a dear one that is worth everything. So if a single set beats all that was
// added, complete starts again from that set.
func complete(s *problem.Solution, build func()) {
	start, startValue, single := snapshot(s), s.Value(), problem.Set(0)
	var singleGain int64
	if p := s.Problem(); !p.UnitCosts() {
		for set := range p.Sets() {
			if gain := s.Gain(set); gain > singleGain && s.Fits(set) {
				single, singleGain = set, gain
			}
		}
	}
	build()
	step.Fill(s)
	if singleGain > max(s.Value()-startValue, 0) {
		built := snapshot(s)
		s.Assign(append(start, single))
		if step.Fill(s); s.Shortfall() > 0 {
			s.Assign(built)
		}
	}
}

// snapshot returns the chosen sets, for Solution.Assign.
func snapshot(s *problem.Solution) []problem.Set {
	return append([]problem.Set(nil), s.Chosen()...)
}

// keepBest runs attempt n times from the same start, or until ctx ends, and leaves
// s at the first of the best results.
func keepBest(ctx context.Context, s *problem.Solution, n int, attempt func(i int)) {
	start := snapshot(s)
	attempt(0)
	best, value, cost := snapshot(s), merit(s), s.Cost()
	for i := 1; i < n && ctx.Err() == nil; i++ {
		s.Assign(start)
		attempt(i)
		if merit(s) > value || merit(s) == value && s.Cost() < cost && !s.Problem().UnitCosts() {
			best, value, cost = snapshot(s), merit(s), s.Cost()
		}
	}
	s.Assign(best)
}

// merit is the value, or below zero while a quota is short.
func merit(s *problem.Solution) int64 {
	if short := s.Shortfall(); short > 0 {
		return -int64(short)
	}
	return s.Value()
}
