package planning

import (
	"cmp"
	"context"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A CoverResult is the smallest cover that was found.
type CoverResult struct {
	search.Result
	LowerBound int64 // on its cost
}

const (
	boundShare  = 0.25 // of the time, at most, for the lower bound
	directShare = 0.5  // of the time, for the direct search, if another is to have its turn too
	// With more sets than this, a run that has reached the goal goes on, since it will soon
	// cover enough to spare several more. Stopping for each would take as many runs.
	manySets = 256
	// A share is nearly full if it leaves out at most one part in so many. Greedy then needs more
	// sets for it than a good full cover has.
	nearlyFull = 200
)

// Cover finds the cheapest sets that cover need, which must be coverable. The budget of p must
// have room for every set. Auto searches for a full cover directly. Otherwise it starts from a
// greedy cover, and asks for the same weight under ever smaller limits.
func Cover(ctx context.Context, p *problem.Problem, need int64, solver Solver) (CoverResult, error) {
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	ctx, release := search.Deadline(ctx, p)
	defer release()
	c := &cover{series: runs, p: p, need: need, grain: search.CostGrain(p)}
	for _, set := range p.Included() {
		c.lower += p.Cost(set)
	}
	direct := c.coversDirectly(p) && need == p.Coverable()
	if len(c.Start) > 0 {
		c.offer(c.Start)
	}
	if direct && c.Auto.Constructor == nil && len(c.Auto.With) == 0 {
		err := c.searchDirectly(ctx, c.Request, never)
		return c.result(ctx), err
	}
	if c.offer(nil); c.best.Sets == nil {
		if err := c.findFirst(ctx); err != nil {
			return CoverResult{}, err
		}
	}
	var err error
	switch {
	case direct:
		within(ctx, directShare, func(ctx context.Context) { err = c.searchDirectly(ctx, c.Request, never) })
	case len(c.best.Sets) > manySets: // The bound takes long, and would not stop the search.
		within(ctx, 1-boundShare, func(ctx context.Context) {
			if err = c.startFromFullCover(ctx); err == nil {
				err = c.descend(ctx)
			}
		})
		c.raiseLowerBound(ctx)
		if c.stop != engine.StopTime {
			return c.result(ctx), err
		}
	default:
		within(ctx, boundShare, c.raiseLowerBound)
	}
	if err == nil {
		err = c.descend(ctx)
	}
	return c.result(ctx), err
}

// findFirst searches for any cover, where constraints have barred greedy's way.
func (c *cover) findFirst(ctx context.Context) (err error) {
	p, request := c.p, c.Request
	var limit []string
	k, counted := p.Limit().K()
	if _, priced := p.Limit().Budget(); counted && priced { // Costs would only be in the way.
		if p, err = p.WithLimit(problem.AtMost(k)); err != nil {
			return err
		}
		limit = []string{"at most " + words.Counted(k, "set")}
	}
	request.Progress = func(search.Progress) {}
	found, outcome, err := c.decide(ctx, p, c.need, request)
	if outcome != reached {
		return cmp.Or(err, unreached(p, outcome == impossible, limit...))
	}
	c.offer(found.Best.Sets)
	return nil
}

func never(int64) bool { return false }

func within(ctx context.Context, share float64, do func(context.Context)) {
	ctx, cancel := portion(ctx, share)
	defer cancel()
	do(ctx)
}

// CoverAll is [Cover] for every element that can be covered. Weights play no part
// in that, so it searches without them, and an element that weighs nothing counts too.
func CoverAll(ctx context.Context, p *problem.Problem, solver Solver) (CoverResult, error) {
	counted := p.Unweighted()
	found, err := Cover(ctx, counted, counted.Coverable(), solver)
	found.Best.Value, found.Bound = p.Coverable(), p.Coverable()
	return found, err
}

// A cover is the state of [Cover]. Its numbers are in units, and every cost and
// limit is a multiple of grain.
type cover struct {
	*series
	p           *problem.Problem // with room for every set
	need, grain int64

	best    search.Answer // its sets are nil until there is one
	lower   int64
	stop    engine.Stop
	history []search.Progress
}

// offer completes the sets to a cover, and keeps it if it is the best so far.
func (c *cover) offer(sets []problem.Set) {
	s := search.SolutionOf(c.p, sets)
	if reach(s, c.need); s.Value() >= c.need && s.Shortfall() == 0 {
		c.keep(search.AnswerOf(s))
	}
}

func (c *cover) keep(found search.Answer) {
	if c.best.Sets == nil || found.Cost < c.best.Cost || found.Cost == c.best.Cost && found.Value > c.best.Value {
		c.best = found
		c.best.Sets = append([]problem.Set{}, found.Sets...) // An empty cover is one too.
	}
	if now := c.progress(c.iterations); len(c.history) == 0 || now.Value < c.history[len(c.history)-1].Value {
		c.history = append(c.history, now)
	}
}

func (c *cover) progress(iteration int) search.Progress {
	cost := c.p.CostScale().Float
	return search.Progress{Iteration: iteration, Seconds: c.seconds(), Value: cost(c.best.Cost), Bound: cost(c.lower)}
}

// under returns the problem under a limit, or nil if the included sets and the quotas need more.
func (c *cover) under(limit int64) *problem.Problem {
	p, _ := c.p.WithBudget(limit)
	return p
}

// raiseLowerBound finds limits under which a bound on the value falls short of the goal.
func (c *cover) raiseLowerBound(ctx context.Context) {
	for open := c.best.Cost; c.lower < open && ctx.Err() == nil; { // bisection
		limit := (c.lower + open) / 2
		if p := c.under(limit); p == nil || bound.Simple(p) < c.need {
			c.lower = limit + 1
		} else {
			open = limit
		}
	}
	if !c.NoBound && c.lower < c.best.Cost && ctx.Err() == nil {
		if view := reduce.Simplify(ctx, c.under(c.best.Cost)); ctx.Err() == nil {
			c.lower = max(c.lower, relax.LeastCost(ctx, view, c.need))
		}
	}
	c.lower = (c.lower + c.grain - 1) / c.grain * c.grain
}

// descend searches under the limit that is one grain below the best cover, until that fails.
func (c *cover) descend(ctx context.Context) error {
	for c.lower < c.best.Cost && ctx.Err() == nil {
		before, request := c.best.Cost, c.Request
		if request.Target = c.p.WeightScale().Float(c.need); len(c.best.Sets) > manySets {
			request.Target = 0
		}
		result, err := c.try(ctx, before-c.grain, request)
		if c.stop = result.Stop; err != nil || c.best.Cost == before {
			return err
		}
	}
	return nil
}

// try searches under a limit, from the best cover cut down to it, and learns what
// it can from the result.
func (c *cover) try(ctx context.Context, limit int64, request Request) (search.Result, error) {
	p := c.under(limit)
	if p == nil {
		c.lower = limit + c.grain
		return search.Result{}, nil
	}
	start := search.SolutionOf(p, c.best.Sets)
	search.Shrink(start)
	request.Start = start.Chosen()
	if report := request.Progress; report != nil {
		request.Progress = func(now search.Progress) { report(c.progress(now.Iteration)) }
	}
	result, err := c.run(ctx, p, request)
	if err == nil && result.Bound < c.need {
		c.lower = limit + c.grain
	}
	c.offer(result.Best.Sets)
	return result, err
}

func (c *cover) result(ctx context.Context) CoverResult {
	if len(c.history) == 0 { // The search could not start.
		return CoverResult{}
	}
	most := c.p.Coverable()
	if c.best.Value < most {
		most = bound.Simple(c.under(c.best.Cost))
	}
	return CoverResult{c.summary(ctx, c.best, most, c.history, c.lower == c.best.Cost, c.stop), c.lower}
}
