package allocation

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/solver/planning"
	"github.com/grasp/grasp/problem"
)

// WithLimit returns the same question under another limit. The two problems share their memory.
func (p *Problem) WithLimit(limit problem.Limit) (*Problem, error) {
	return p.under(p.question.Problem.WithLimit(limit))
}

// under returns the question about the same sites and places, under another limit or other rules.
func (p *Problem) under(sets *problem.Problem, err error) (*Problem, error) {
	other, model := *p, *p.model
	if other.question.Problem = sets; err == nil {
		other.question.Problem, err = sets.WithLimit(other.question.limit())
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
// rules are for each. A limit for which no answer is found has no point, and once the time is up
// only the last is still answered; if there is no point at all, the error is that of the last limit.
func Curve(ctx context.Context, p *Problem, limits []problem.Limit, config framework.Config) ([]CurvePoint, error) {
	return p.curve(ctx, len(limits), func(i int) (*Problem, error) { return p.WithLimit(limits[i]) }, config)
}

// ChangeCurve is [Curve] for 0, step, 2 step... of the additions that the [problem.Change] of p
// allows. If it allows none, the closures vary instead, or else the moves.
func ChangeCurve(ctx context.Context, p *Problem, step int, config framework.Config) ([]CurvePoint, error) {
	sets := p.question.Problem
	if sets.Rules().Change == nil || step < 1 {
		return nil, errors.New("a curve of changes needs a problem with a change, and a step of 1 or more")
	}
	changes, reversed := planning.ChangeSteps(sets, step)
	config.Start = convert[int](sets.Rules().Change.From)
	points, err := p.curve(ctx, len(changes), func(i int) (*Problem, error) { return p.under(planning.UnderChange(sets, changes[i])) }, config)
	if reversed {
		slices.Reverse(points)
	}
	return points, err
}

func (p *Problem) curve(ctx context.Context, count int, point func(int) (*Problem, error), config framework.Config) (points []CurvePoint, err error) {
	if p.question.Goal.IsCover() {
		return nil, errors.New("a cover has no limit to vary")
	}
	ctx, cancel := withStopRules(ctx, &config)
	defer cancel()
	for i := range count {
		if len(points) > 0 && (errors.Is(ctx.Err(), context.Canceled) || ctx.Err() != nil && i < count-1) {
			continue
		}
		var at CurvePoint
		if at.Problem, err = point(i); err != nil {
			continue
		}
		fitting := at.Problem.model.NewPlan()
		fitting.Adopt(convert[int32](config.Start))
		config.Start = at.Problem.items(fitting.Sites())
		if deadline, ok := ctx.Deadline(); ok {
			config.TimeLimit = max(time.Until(deadline)/time.Duration(count-i), 1)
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
