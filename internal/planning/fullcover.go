package planning

import (
	"context"
	"time"

	"github.com/grasp/grasp/internal/auto"
	"github.com/grasp/grasp/internal/engine"
	"github.com/grasp/grasp/internal/search"
)

// searchDirectly looks for a cover of everything that can be covered in one run, which
// lowers the cost as it goes.
func (c *cover) searchDirectly(ctx context.Context) error {
	scheduler := auto.NewCover(ctx, c.p, *c.Auto)
	cost := c.p.CostScale().Float
	loop := engine.Loop[search.Trial]{
		StopRules: c.OrDefault(), Seed: c.Seed, Workers: c.Auto.Workers, LeastLag: scheduler.LeastLag, Plan: scheduler.Plan,
		Better: func(a, b search.Trial) bool { return a.Beats(b.Answer) },
		Review: func(t search.Trial, o *engine.Outcome[search.Trial]) (engine.Stop, error) {
			improved, reached := o.BestIteration == o.Iterations, scheduler.Cost(o.Best.Value)
			c.lower = max(c.lower, scheduler.Cost(scheduler.Learn(t, o.Best.Answer)))
			c.jobs.Count(t.Job, improved)
			now := search.Progress{Iteration: o.Iterations, Seconds: c.seconds(), Value: cost(reached), Bound: cost(c.lower)}
			if c.best.Sets != nil && c.best.Cost <= reached { // The start is still the best.
				now.Value, reached = cost(c.best.Cost), c.best.Cost
			} else if improved {
				c.history = append(c.history, now)
			}
			if c.Progress(now); c.lower >= reached {
				return engine.StopOptimal, nil
			}
			return "", nil
		},
	}
	o, err := loop.Run(ctx, time.Now())
	if c.stop, c.iterations = o.Stop, o.Iterations; o.Iterations > 0 {
		c.keep(scheduler.Finish(ctx, o.Best.Answer))
	}
	return err
}
