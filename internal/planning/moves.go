package planning

import (
	"slices"

	"github.com/grasp/grasp/internal/order"
	"github.com/grasp/grasp/internal/step"
	"github.com/grasp/grasp/problem"
)

// shrink drops the weakest sets until s fits its limit and its constraints.
func shrink(s *problem.Solution) {
	if s.Problem().NumConstraints() > 0 {
		s.Force(-1)
		return
	}
	shed(s, func(problem.Set) bool { return s.Slack() < 0 })
}

// reach adds sets greedily until s covers need, if the constraints let it, and then
// drops the sets that it can spare. A gain counts only as far as it is needed.
func reach(s *problem.Solution, need int64) {
	p := s.Problem()
	for set := range order.BestFirst(p.Sets(), p.NumSets(), func(set problem.Set) order.Ratio {
		if p.NumConstraints() > 0 && !s.Fits(set) {
			return order.Ratio{}
		}
		return order.Ratio{Amount: max(0, min(s.Gain(set), need-s.Value())), Per: p.Cost(set)}
	}) {
		if s.Add(set); s.Value() >= need {
			break
		}
	}
	step.MeetQuotas(s)
	s.Trim()
	shed(s, func(set problem.Set) bool { return s.Value()-s.Loss(set) >= need })
}

// shed visits the chosen sets, the weakest first, and drops those that should go.
// It passes over the sets that must stay, and those that cover something for free.
func shed(s *problem.Solution, shouldGo func(problem.Set) bool) {
	for set := range order.BestFirst(slices.Values(s.Chosen()), len(s.Chosen()), func(set problem.Set) order.Ratio { return weakness(s, set) }) {
		if s.CanRemove(set) && shouldGo(set) {
			s.Remove(set)
		}
	}
}

// weakness is what a chosen set costs, for the weight that it alone covers.
func weakness(s *problem.Solution, set problem.Set) order.Ratio {
	if s.Loss(set) == 0 {
		return order.Ratio{Amount: 1, Per: 0}
	}
	return order.Ratio{Amount: s.Problem().Cost(set), Per: s.Loss(set)}
}
