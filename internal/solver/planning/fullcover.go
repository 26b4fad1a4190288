package planning

import (
	"context"
	"time"

	"github.com/grasp/grasp/internal/solver/auto"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// coversDirectly reports whether auto can search p for a full cover as such.
func (s *series) coversDirectly(p *problem.Problem) bool {
	return s.Auto != nil && p.NumConstraints() == 0
}

// searchDirectly looks for a cover of everything that can be covered in one run, which
// lowers the cost as it goes, until it is proven or enough says so.
func (c *cover) searchDirectly(ctx context.Context, request Request, enough func(cost int64) bool) error {
	options := *c.Auto
	options.Start, options.Seed = request.Start, c.nextSeed(request.Seed)
	scheduler := auto.NewCover(ctx, c.p, options)
	cost := c.p.CostScale().Float
	loop := engine.Loop[search.Trial]{
		StopRules: request.OrDefault(), Seed: options.Seed, Workers: c.Auto.Workers, LeastLag: scheduler.LeastLag, Plan: scheduler.Plan,
		Better: func(a, b search.Trial) bool { return a.Beats(b.Answer) },
		Review: func(t search.Trial, o *engine.Outcome[search.Trial]) (engine.Stop, error) {
			improved, reached := o.BestIteration == o.Iterations, scheduler.Cost(o.Best.Value)
			c.lower = max(c.lower, scheduler.Cost(scheduler.Learn(t, o.Best.Answer)))
			c.jobs.Count(t.Job, improved)
			now := search.Progress{Iteration: c.iterations + o.Iterations, Seconds: c.seconds(), Value: cost(reached), Bound: cost(c.lower)}
			if c.best.Sets != nil && c.best.Cost <= reached { // The start is still the best.
				now.Value, reached = cost(c.best.Cost), c.best.Cost
			} else if improved {
				c.history = append(c.history, now)
			}
			if request.Progress(now); c.lower >= reached || enough(reached) {
				return engine.StopOptimal, nil
			}
			return "", nil
		},
	}
	o, err := loop.Run(ctx, time.Now())
	if c.stop, c.iterations = o.Stop, c.iterations+o.Iterations; o.Iterations > 0 {
		c.keep(scheduler.Finish(ctx, o.Best.Answer))
	}
	return err
}

// startFromFullCover cuts a good full cover down to a goal that is nearly as much.
func (c *cover) startFromFullCover(ctx context.Context) (err error) {
	all := c.p.Coverable()
	if !c.coversDirectly(c.p) || all-c.need > all/nearlyFull {
		return nil
	}
	full, request := &cover{series: c.series, p: c.p, need: all}, c.Request
	request.Progress = func(now search.Progress) { c.Progress(c.progress(now.Iteration)) }
	within(ctx, directShare, func(ctx context.Context) { err = full.searchDirectly(ctx, request, never) })
	if full.best.Sets != nil {
		c.offer(full.best.Sets)
	}
	return err
}
