package relax

import (
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/reduce"
)

// newtonSteps is more than the few that it takes to come within one unit of cost.
const newtonSteps = 12

// LeastCost returns a lower bound on the cost of the solutions in a view that are worth need,
// given that one of them costs no more than the view's budget.
//
// The bound of any multipliers is a straight line in the budget, with their rate as its slope.
// So this is Newton's method: it tightens the relaxation where the last line reached need.
// A line says nothing of budgets that let in a set which did not fit, so below the dearest set it bisects.
func LeastCost(ctx context.Context, v *reduce.View, need int64) int64 {
	r, sets, elements := New(v), slices.Collect(v.Problem.Sets()), slices.Collect(v.Problem.Elements())
	var least, dearest int64
	for set := range v.Problem.Sets() {
		dearest = max(dearest, v.Problem.Cost(set))
	}
	enough := v.Problem.Budget()
	for range newtonSteps {
		budget, before := r.View.Problem.Budget(), least
		r.Tighten(ctx, v.Value, Fine, UsualWork(v.Problem))
		if r.Bound() < need {
			least = max(least, budget+1)
		} else {
			enough = budget
		}
		if r.proof.rate > 0 {
			// Rounding down by a hair makes up for the errors of this division.
			reach := float64(budget) + (float64(need-v.Value)-r.proof.bound)/r.proof.rate
			if reach -= float64(1e-9 * (math.Abs(reach) + float64(budget))); reach <= float64(budget) || budget >= dearest {
				least = max(least, int64(math.Ceil(min(max(reach, 0), float64(v.Problem.Budget())))))
			}
		}
		if least == before && least >= budget || least >= v.Problem.Budget() || ctx.Err() != nil {
			break
		}
		if budget = least; least < dearest {
			budget += max(enough-least, 0) / 2
		}
		next := blank(&reduce.View{Problem: v.Problem.Part(sets, elements, budget), Value: v.Value}, r.point, v.Value+v.Problem.Coverable())
		next.u, next.x = r.u, r.x
		r = next
	}
	return v.Cost + least
}
