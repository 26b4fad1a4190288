package planning

import (
	"context"
	"errors"
	"fmt"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// An outcome says whether some answer is worth what is needed. A higher one is nearer to yes.
type outcome uint8

const (
	impossible outcome = iota
	undecided
	reached
)

// decide searches p for an answer that is worth need, from as much of the request's start as fits.
func (s *series) decide(ctx context.Context, p *problem.Problem, need int64, request Request) (search.Result, outcome, error) {
	if bound.Simple(p) < need {
		return search.Result{}, impossible, nil
	}
	if need == p.Coverable() && s.coversDirectly(p) && s.Auto.Constructor == nil && len(s.Auto.With) == 0 {
		return s.decideDirectly(ctx, p, request)
	}
	start := search.SolutionOf(p, request.Start)
	search.Shrink(start)
	request.Start, request.Target = start.Chosen(), p.WeightScale().Float(need)
	result, err := s.run(ctx, p, request)
	switch {
	case result.Iterations > 0 && result.Best.Value >= need:
		return result, reached, err
	case err == nil && result.Bound < need:
		return result, impossible, nil
	}
	return result, undecided, err
}

// decideDirectly searches for ever cheaper full covers, until one is within the limit of p.
func (s *series) decideDirectly(ctx context.Context, p *problem.Problem, request Request) (search.Result, outcome, error) {
	c := &cover{series: s, p: p, need: p.Coverable()}
	err := c.searchDirectly(ctx, request, func(cost int64) bool { return cost <= p.Budget() || c.lower > p.Budget() })
	var result search.Result
	switch result.Best, result.Stop = c.best, c.stop; {
	case c.best.Sets != nil && c.best.Cost <= p.Budget():
		return result, reached, err
	case c.lower > p.Budget():
		return result, impossible, err
	}
	return result, undecided, err
}

// unreached returns the error for a goal that no answer was found to reach, within some more rules.
func unreached(p *problem.Problem, proven bool, more ...string) error {
	rules := search.ListRules(p, append(more, "the goal reached")...)
	if proven {
		return fmt.Errorf("%w: no choice of sets has %s", problem.ErrInfeasible, rules)
	}
	return fmt.Errorf("%w in the time that has %s, though there may be one", search.ErrNoAnswer, rules)
}

func isClash(err error) bool { return errors.Is(err, problem.ErrInfeasible) }
