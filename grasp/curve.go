package grasp

import (
	"context"

	"github.com/grasp/grasp/internal/solver/planning"
	"github.com/grasp/grasp/problem"
)

// A CurvePoint is the best answer under one limit.
type CurvePoint struct {
	Limit problem.Limit
	Result
}

// Curve solves p under each of the limits, in place of its own, and returns the
// points from the smallest limit to the largest. Values and bounds never fall
// along it. The limits must be all numbers of sets, all budgets, or
// all both, with neither falling as the other rises.
//
// The best five sets need not contain the best four, so each point is searched in
// its own right: on the way up from the answer below it, and on the way back, if it
// is not yet proven optimal, from the answer above. config.TimeLimit is for the
// whole curve, and the other stop rules are for each search. config.Start and
// config.Target are not used. A limit under which no answer is found that has the included sets and
// keeps the problem's rules has no point; if none has, the error is that of [Run].
//
// Where the time is too short to search every point, the others add greedily to the answer
// below them. They have no iterations, and list the sets that they add last.
//
// If ctx is cancelled or a search fails, Curve returns the points that it reached.
func Curve(ctx context.Context, p *problem.Problem, limits []problem.Limit, config Config) ([]CurvePoint, error) {
	p, found, err := planning.Curve(ctx, p, limits, config.solver())
	if len(found) == 0 {
		return nil, err
	}
	points, ranks := make([]CurvePoint, len(found)), newRanking(p)
	for i, at := range found {
		points[i] = config.point(ranks, at)
	}
	return points, err
}

// point ranks the next point of a curve.
func (c Config) point(ranks *ranking, at planning.Point) CurvePoint {
	if at.Iterations > 0 || !ranks.extend(at.Best.Sets) {
		ranks.assign(at.Best.Sets)
	}
	return CurvePoint{at.Limit, c.ranked(ranks, at.Result)}
}
