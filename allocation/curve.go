package allocation

import (
	"context"
	"errors"
	"time"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/problem"
)

// WithLimit returns the same question under another limit. The two problems share their memory.
func (p *Problem) WithLimit(limit problem.Limit) (*Problem, error) {
	other, model := *p, *p.model
	var err error
	if other.question.Problem, err = p.question.Problem.WithLimit(limit); err == nil {
		other.question.Problem, err = other.question.Problem.WithLimit(other.question.limit())
	}
	if err != nil {
		return nil, err
	}
	other.model, model.Rules = &model, other.question.Problem
	if short, ok := errors.AsType[*ShortageError](p.short); !ok || short.Cause == LimitTooSmall { // No other depends on the limit.
		other.short = other.findSmallLimit()
	}
	return &other, nil
}

// A CurvePoint is the best plan under one limit.
type CurvePoint struct {
	Problem *Problem // under that limit
	Result
}

// Curve solves p under each of some limits, which must ascend. Each search starts from the answer
// before it, so no point is worse than that. The time limit is for all of them, and the other stop
// rules are for each. A limit for which no answer is found has no point, and nor have those that
// a cancelled ctx leaves out; if there is no point at all, the error is that of the last limit.
func Curve(ctx context.Context, p *Problem, limits []problem.Limit, config framework.Config) (points []CurvePoint, err error) {
	if p.question.Goal.IsCover() {
		return nil, errors.New("a cover has no limit to vary")
	}
	ctx, cancel := withStopRules(ctx, &config)
	defer cancel()
	for i, limit := range limits {
		if len(points) > 0 && errors.Is(ctx.Err(), context.Canceled) {
			break
		}
		var at CurvePoint
		if at.Problem, err = p.WithLimit(limit); err != nil {
			continue
		}
		if deadline, ok := ctx.Deadline(); ok {
			config.TimeLimit = max(time.Until(deadline)/time.Duration(len(limits)-i), 1)
		}
		if at.Result, err = Solve(ctx, at.Problem, config); at.Run.Stop != "" {
			points, config.Start = append(points, at), convert[int](at.Sets())
		}
		if _, short := errors.AsType[*ShortageError](err); err != nil && !short && !errors.Is(err, problem.ErrInfeasible) && !errors.Is(err, framework.ErrNoAnswer) {
			return points, err
		}
	}
	if len(points) > 0 {
		return points, nil
	}
	return nil, err
}
