package search

import (
	"slices"

	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// Shrink drops the weakest sets until s fits its limit and its constraints.
func Shrink(s *problem.Solution) {
	if s.Problem().NumConstraints() > 0 {
		s.Force(-1)
		return
	}
	Shed(s, func(problem.Set) bool { return s.Slack() < 0 })
}

// WithRoom returns a start, without the sets that leave no room for what the quotas still need.
func WithRoom(p *problem.Problem, start []problem.Set) []problem.Set {
	if len(start) == 0 || p.NumConstraints() == 0 {
		return start
	}
	s := SolutionOf(p, start)
	if s.CheckPartial() == nil {
		return start
	}
	Shrink(s)
	return s.Chosen()
}

// Shed visits the chosen sets, the weakest first, and drops those that should go.
// It passes over the sets that must stay, and those that cover something for free.
func Shed(s *problem.Solution, shouldGo func(problem.Set) bool) {
	for set := range order.BestFirst(slices.Values(s.Chosen()), len(s.Chosen()), func(set problem.Set) order.Ratio { return Weakness(s, set) }) {
		if s.CanRemove(set) && shouldGo(set) {
			s.Remove(set)
		}
	}
}

// Weakness is what a chosen set costs, for the weight that it alone covers.
func Weakness(s *problem.Solution, set problem.Set) order.Ratio {
	if s.Loss(set) == 0 {
		return order.Ratio{Amount: 1, Per: 0}
	}
	return order.Ratio{Amount: s.Problem().Cost(set), Per: s.Loss(set)}
}
