package planning

import (
	"cmp"
	"context"
	"slices"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/internal/engine"
	"github.com/grasp/grasp/internal/search"
	"github.com/grasp/grasp/problem"
)

// A CoverResult is the smallest cover that was found.
type CoverResult struct {
	search.Result
	LowerBound int64 // on its cost
}

const (
	boundShare       = 0.3 // of the time, at most, for the lower bound
	strideShare      = 0.2 // of the time left, for a limit that is more than a grain below the best
	strideIterations = 2   // and its iterations: a long stride succeeds at once or not at all
	strideCut        = 4   // divides a stride that failed, and the first gap
)

// Cover finds the cheapest sets that cover need, which must be coverable. The limit
// of p must have room for every set. It starts from a greedy cover, and asks for the
// same weight under ever smaller limits.
func Cover(ctx context.Context, p *problem.Problem, need int64, solver Solver) (CoverResult, error) {
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	c := &cover{series: runs, p: p, need: need, grain: costGrain(p), lower: problem.NewSolution(p).Cost()}
	c.offer(c.Start)
	if len(c.Start) > 0 {
		c.offer(nil)
	}
	c.bisect(bound.Simple)
	if !c.NoBound {
		part, cancel := portion(ctx, boundShare)
		c.bisect(func(q *problem.Problem) int64 {
			if part.Err() != nil {
				return need
			}
			return bound.Lagrangian(part, q, need-1)
		})
		cancel()
	}
	err := c.descend(ctx)
	return c.result(ctx), err
}

// CoverAll is [Cover] for every element that can be covered. Weights play no part
// in that, so it searches without them, and an element that weighs nothing counts too.
func CoverAll(ctx context.Context, p *problem.Problem, solver Solver) (CoverResult, error) {
	unweighted := p.Reweighted(slices.Repeat([]int64{1}, p.NumElements()))
	found, err := Cover(ctx, unweighted, unweighted.Coverable(), solver)
	found.Best.Value, found.Bound = p.Coverable(), p.Coverable()
	return found, err
}

// costGrain returns the greatest common divisor of the costs, or 1.
func costGrain(p *problem.Problem) (grain int64) {
	for set := range p.Sets() {
		for cost := p.Cost(set); cost != 0; {
			grain, cost = cost, grain%cost
		}
	}
	return max(grain, 1)
}

// A cover is the state of [Cover]. Its numbers are in units, and every cost and
// limit is a multiple of grain.
type cover struct {
	*series
	p           *problem.Problem // with room for every set
	need, grain int64

	best    *problem.Solution
	lower   int64
	stop    engine.Stop
	history []search.Progress
}

// offer completes the sets to a cover, and keeps it if it is the best so far.
func (c *cover) offer(sets []problem.Set) {
	s := search.SolutionOf(c.p, sets)
	reach(s, c.need)
	switch {
	case c.best == nil || s.Cost() < c.best.Cost():
		c.best = s
		c.history = append(c.history, c.progress(c.iterations))
	case s.Cost() == c.best.Cost() && s.Value() > c.best.Value():
		c.best = s
	}
}

func (c *cover) progress(iteration int) search.Progress {
	cost := c.p.CostScale().Float
	return search.Progress{Iteration: iteration, Seconds: c.seconds(), Value: cost(c.best.Cost()), Bound: cost(c.lower)}
}

// under returns the problem under a limit, which must be no less than c.lower.
func (c *cover) under(limit int64) *problem.Problem {
	allowed := problem.Budget(c.p.CostScale().Float(limit))
	if _, bySets := c.p.Limit().K(); bySets {
		allowed = problem.AtMost(int(limit))
	}
	p, _ := c.p.WithLimit(allowed) // the included sets fit c.lower
	return p
}

// bisect raises the lower bound past the limits under which an upper bound on the
// value falls short of the goal.
func (c *cover) bisect(upper func(*problem.Problem) int64) {
	for open := c.best.Cost(); c.lower < open; {
		limit := c.lower + (open-c.lower)/c.grain/2*c.grain
		if upper(c.under(limit)) < c.need {
			c.lower = limit + c.grain
		} else {
			open = limit
		}
	}
}

// descend takes long strides with short searches while they succeed. The limit
// that is one grain below the best gets a full search, and ends it if that fails.
func (c *cover) descend(ctx context.Context) error {
	stride := (c.best.Cost() - c.lower) / c.grain / strideCut
	for c.lower < c.best.Cost() && ctx.Err() == nil {
		before := c.best.Cost()
		stride = max(1, min(stride, (before-c.lower)/c.grain))
		request, share := c.Request, 1.0
		if stride > 1 {
			request.Iterations, share = min(cmp.Or(request.Iterations, strideIterations), strideIterations), strideShare
		}
		limit := before - stride*c.grain
		part, cancel := portion(ctx, share)
		result, err := c.try(part, limit, request)
		cancel()
		c.stop = result.Stop
		switch {
		case err != nil:
			return err
		case c.best.Cost() <= limit:
			stride *= 2
		case stride == 1:
			return nil
		default:
			stride /= strideCut
		}
	}
	return nil
}

// try searches under a limit, from the best cover cut down to it, and learns what
// it can from the result.
func (c *cover) try(ctx context.Context, limit int64, request Request) (search.Result, error) {
	p := c.under(limit)
	start := search.SolutionOf(p, c.best.Chosen())
	shrink(start)
	request.Start, request.Target = start.Chosen(), p.WeightScale().Float(c.need)
	if report := request.Progress; report != nil {
		request.Progress = func(now search.Progress) { report(c.progress(now.Iteration)) }
	}
	result, err := c.run(ctx, p, request)
	if err == nil && result.Bound < c.need {
		c.lower = limit + c.grain
	}
	c.offer(ranked(p, result))
	return result, err
}

func (c *cover) result(ctx context.Context) CoverResult {
	r := CoverResult{LowerBound: c.lower}
	r.Best, r.Bound = search.AnswerOf(c.best), bound.Simple(c.under(c.best.Cost()))
	switch {
	case c.lower == c.best.Cost():
		r.Stop = engine.StopOptimal
	case ctx.Err() != nil:
		r.Stop = engine.StopOf(ctx)
	default:
		r.Stop = cmp.Or(c.stop, engine.StopInterrupted)
	}
	last := c.history[len(c.history)-1]
	r.Iterations, r.BestIteration = c.iterations, last.Iteration
	r.Seconds, r.BestSeconds, r.History = c.seconds(), last.Seconds, c.history
	return r
}
