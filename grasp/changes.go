package grasp

import (
	"context"
	"errors"
	"slices"

	"github.com/grasp/grasp/internal/solver/planning"
	"github.com/grasp/grasp/problem"
)

// A ChangePoint is the best answer under one change to today's sets.
type ChangePoint struct {
	Change problem.Change
	CurvePoint
}

// Problem returns the problem of the curve under the point's change.
func (at ChangePoint) Problem(p *problem.Problem) (*problem.Problem, error) {
	return planning.UnderChange(p, at.Change)
}

// ChangeCurve shows what each further step of the [problem.Change] of p gains or costs. It solves p
// for 0, step, 2 step... additions, up to those of the change or the number of sets. If it has none, it varies the
// closures instead, or else the moves. The other two numbers hold at every point, as does any budget.
//
// The settings count as in [Curve]. A number for which no answer is found has no point, and where
// sets may go, neither have those that there is no time for.
func ChangeCurve(ctx context.Context, p *problem.Problem, step int, config Config) ([]ChangePoint, error) {
	if p == nil || p.Rules().Change == nil || step < 1 {
		return nil, errors.New("a curve of changes needs a problem with a change, and a step of 1 or more")
	}
	changes, reversed := planning.ChangeSteps(p, step)
	found, err := planning.Changes(ctx, p, changes, config.solver())
	points, ranks := make([]ChangePoint, len(found)), newRanking(p)
	for i, at := range found {
		points[i] = ChangePoint{at.Change, config.point(ranks, at.Point)}
	}
	if reversed {
		slices.Reverse(points)
	}
	return points, err
}
