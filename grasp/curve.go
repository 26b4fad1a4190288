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
// config.Target are not used. A limit under which no answer is found that keeps the problem's
// rules has no point; if none has, the error is that of [Run].
//
// If ctx is cancelled or a search fails, Curve returns the points that it reached.
func Curve(ctx context.Context, p *problem.Problem, limits []problem.Limit, config Config) ([]CurvePoint, error) {
	problems, results, err := planning.Curve(ctx, p, limits, config.solver())
	var points []CurvePoint
	for i, result := range results {
		points = append(points, CurvePoint{problems[i].Limit(), config.result(problems[i], result)})
	}
	return points, err
}
