package grasp

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/grasp/grasp/internal/solver/planning"
	"github.com/grasp/grasp/problem"
)

// A Reach is sets that cover the elements within a radius of them, for any radius.
type Reach struct {
	// Within returns the problem at a radius. Its sets, elements, limit and rules must be the
	// same at every radius, and it may have no bands.
	Within func(radius float64) (*problem.Problem, error)
	// Distance returns the very number that Within compares with the radius. It is only asked
	// about the members of a set.
	Distance func(problem.Set, problem.Element) float64
	// Farthest is a radius beyond which no set covers more.
	Farthest float64
	// Places may be nil. Where the distances are the straight lines between them, they spare a large
	// problem the list of all that is within reach, and give it a first answer at once.
	Places *problem.Places
}

// A RadiusResult is an answer within the limit that reaches a goal, at the least radius that was
// found. Optimal says that none does at a smaller one. Bound limits the value at that radius.
type RadiusResult struct {
	Result
	Needed     float64          `json:"needed"` // the least weight that reaches the share
	Radius     float64          `json:"radius"`
	LowerBound float64          `json:"lower_bound"` // proven: no smaller radius will do
	Problem    *problem.Problem `json:"-"`           // at Radius
	// Partial says that the problem would have been very large, so that only the chosen sets and some
	// others have their members in it. That takes [Reach.Places].
	Partial bool `json:"-"`
}

// LeastRadius finds the least radius at which sets within the limit reach a goal. For a share
// of 1 that is the p-center problem. Goal.ByCost and Goal.MaxSets are not used. The errors are those of [Cover].
//
// config.TimeLimit is for the whole search, and the other stop rules are for each radius that
// is tried. config.Target is not used. In config.Progress and in the history, Value is the least
// radius so far and Bound the lower bound.
func LeastRadius(ctx context.Context, reach Reach, goal Goal, config Config) (RadiusResult, error) {
	goal.MaxSets = nil
	if err := goal.check(); err != nil {
		return RadiusResult{}, err
	}
	if reach.Within == nil || reach.Distance == nil || !(reach.Farthest >= 0) || math.IsInf(reach.Farthest, 1) {
		return RadiusResult{}, errors.New("a reach needs Within, Distance, and a finite Farthest of zero or more")
	}
	p, err := reach.Within(0)
	if err != nil {
		return RadiusResult{}, err
	}
	if len(p.Rules().Bands) > 0 {
		return RadiusResult{}, errors.New("bands have radii of their own, so there is none to minimize")
	}
	if err := cmp.Or(planning.Reach(reach).Check(p), config.check(p)); err != nil {
		return RadiusResult{}, err
	}
	question := planning.RadiusQuestion{Reach: planning.Reach(reach), Disjoint: p.Rules().Disjoint}
	if goal.All {
		if p, err = question.Widest(); err != nil {
			return RadiusResult{}, err
		}
	}
	need, _ := goal.need(p) // It may be out of reach at this radius.
	if question.Need = need; goal.All {
		question = question.ForAll(p)
	}
	found, err := planning.LeastRadius(ctx, question, config.solver())
	if found.History == nil {
		if found.Problem != nil && !goal.All && !question.Disjoint && found.Problem.Coverable() < need && errors.Is(err, problem.ErrInfeasible) {
			_, err = goal.need(found.Problem)
		}
		return RadiusResult{}, err
	}
	result := RadiusResult{config.result(found.Problem, found.Result), p.WeightScale().Float(need), found.Radius, found.LowerBound, found.Problem, found.Partial}
	result.Optimal = found.LowerBound == found.Radius
	return result, err
}
