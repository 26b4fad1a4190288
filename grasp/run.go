// Package grasp runs the greedy randomized adaptive search procedure: it builds
// a solution, improves it, repeats that on all cores, and keeps the best.
//
// [Run] solves maximum coverage. [Loop] is the same loop for any other problem.
// [Cover], [Curve] and [Alternatives] answer a planner's next questions. To see the
// algorithm itself, read plain.go.
package grasp

import (
	"cmp"
	"context"
	"time"

	"go.uber.org/zap"

	"github.com/grasp/grasp/internal/solver/auto"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// Run searches for the best answer to p until a stop rule holds or ctx ends. The
// end of ctx is no error: the result is the best so far, always a full answer.
//
// If a constructor or local search fails, panics or leaves an infeasible solution,
// Run returns an error that names it, together with the best answer so far.
//
// If no answer keeps the problem's rules, the error is [problem.ErrInfeasible] where that is
// proven, and else [ErrNoAnswer].
func Run(ctx context.Context, p *problem.Problem, config Config) (Result, error) {
	found, err := run(ctx, p, config, config.report)
	if found.Iterations == 0 {
		return Result{}, err
	}
	if failure := search.Failure(p, found); failure != nil {
		return Result{}, cmp.Or(err, failure)
	}
	found.Best = search.KeepToday(p, found.Best)
	return config.result(p, found), err
}

// ErrNoAnswer says that a search ended without an answer that keeps the rules, though there may be one.
var ErrNoAnswer = search.ErrNoAnswer

// A strategy decides what each iteration does: plain GRASP, or auto. All but the tasks
// that it plans runs on the loop's goroutine.
type strategy interface {
	LeastLag() int
	Plan(iteration int) search.Task
	// Learn takes in a trial, given the best answer so far, and returns an upper bound.
	Learn(t search.Trial, best search.Answer) int64
	// Finish may tighten the bound, or lower the cost, once the search is over.
	Finish(ctx context.Context, best search.Answer, proven bool) (search.Answer, int64)
}

// boundTime is the part of a time limit, one in so many, that plain GRASP keeps for its bound.
const boundTime = 20

func run(ctx context.Context, p *problem.Problem, c Config, report func(search.Progress)) (search.Result, error) {
	start := time.Now()
	if err := c.check(p); err != nil {
		return search.Result{}, err
	}
	c.Start = search.WithRoom(p, c.Start)
	r := &reviewer{p: p, config: c, report: report, Result: search.Result{Bound: p.Coverable()}}
	rules := c.stopRules().OrDefault()
	if rules.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, start.Add(rules.TimeLimit))
		defer cancel()
	}
	ctx, cancel := search.Deadline(ctx, p)
	defer cancel()
	if options := c.auto(); options != nil {
		r.strategy = auto.New(p, *options)
	} else if r.strategy = newPlain(p, c); !c.NoBound {
		rules.TimeLimit -= rules.TimeLimit / boundTime
	}
	loop := engine.Loop[search.Trial]{
		StopRules: rules, Seed: c.Seed, Workers: c.Workers, LeastLag: r.LeastLag, Plan: r.Plan, Review: r.review,
		Better: func(a, b search.Trial) bool { return !r.proven && a.Beats(b.Answer) },
	}
	o, err := loop.Run(ctx, start)
	best, bound := o.Best.Answer, r.Bound
	if err == nil {
		best, bound = r.Finish(ctx, best, r.proven)
	}
	r.Outcome = engine.Outcome[search.Answer]{
		Best: best, Stop: o.Stop, Iterations: o.Iterations, BestIteration: o.BestIteration,
		Seconds: time.Since(start).Seconds(), BestSeconds: o.BestSeconds,
	}
	r.Bound = min(r.Bound, bound)
	r.MeanConstructed, r.MeanImproved = r.constructed/float64(o.Iterations), r.improved/float64(o.Iterations)
	return r.Result, err
}

// A reviewer keeps a run's bound and history, and says when it is over.
type reviewer struct {
	strategy
	search.Result
	p                     *problem.Problem
	config                Config
	report                func(search.Progress)
	proven                bool
	value                 int64   // of the best answer at the last review
	constructed, improved float64 // sums over the iterations
}

func (r *reviewer) review(t search.Trial, o *engine.Outcome[search.Trial]) (engine.Stop, error) {
	c, scale, best, before := &r.config, r.p.WeightScale(), o.Best.Answer, r.Bound
	r.Bound = min(r.Bound, r.Learn(t, best))
	r.proven = r.Bound == best.Value
	r.Jobs.Count(t.Job, o.BestIteration == o.Iterations)
	if len(r.History) > 0 {
		r.Jobs.Credit(t.Job, best.Value-r.value)
	}
	r.value = best.Value
	r.constructed += scale.Float(max(t.Constructed, 0))
	r.improved += scale.Float(max(t.Value, 0))

	now := search.Progress{Iteration: o.Iterations, Seconds: o.Seconds, Value: scale.Float(max(best.Value, 0)), Bound: scale.Float(max(r.Bound, 0))}
	rose := best.Value != search.Unmet && (len(r.History) == 0 || now.Value > r.History[len(r.History)-1].Value)
	if rose {
		r.History = append(r.History, now)
	}
	if c.Logger != nil && (rose || r.Bound < before) {
		c.Logger.Debug("progress", zap.Int("iteration", now.Iteration), zap.Float64("seconds", now.Seconds),
			zap.Float64("value", now.Value), zap.Float64("bound", now.Bound))
	}
	r.report(now)

	switch {
	case t.Err != nil:
		return "", t.Err
	case r.proven && !c.IgnoreProof:
		return engine.StopOptimal, nil
	case c.Target > 0 && now.Value >= c.Target:
		return engine.StopTarget, nil
	case t.Final && c.stopRules() == engine.StopRules{}:
		return engine.StopStall, nil
	}
	return "", nil
}
