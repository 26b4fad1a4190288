package planning

import (
	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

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
	search.Shed(s, func(set problem.Set) bool { return s.Value()-s.Loss(set) >= need })
}
