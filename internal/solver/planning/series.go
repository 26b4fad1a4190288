// Package planning answers the questions that take several searches: the least that
// covers a share, a curve over limits, and alternatives to an answer.
package planning

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/auto"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A Request has the settings of a run that a question may change.
type Request struct {
	engine.StopRules
	Start    []problem.Set
	Target   float64
	Seed     uint64
	Progress func(search.Progress)
	// Only is the question's own search, to run in place of both phases. It may be nil.
	Only construct.Constructor
}

// A Solver is how the user wants problems solved.
type Solver struct {
	Request
	NoBound bool
	Auto    *auto.Options // nil for plain GRASP
	Run     func(context.Context, *problem.Problem, Request) (search.Result, error)
}

// A series is the runs that answer one question. The time limit is theirs
// together; the other stop rules hold for each of them.
type series struct {
	Solver
	began      time.Time
	runs       uint64
	iterations int
	jobs       search.Jobs
}

func newSeries(ctx context.Context, solver Solver) (context.Context, context.CancelFunc, *series) {
	cancel := func() {}
	if limit := solver.OrDefault().TimeLimit; limit > 0 {
		ctx, cancel = context.WithTimeout(ctx, limit)
	}
	return ctx, cancel, &series{Solver: solver, began: time.Now()}
}

// run gives a run random streams of its own. Its progress counts on from the runs before it.
func (s *series) run(ctx context.Context, p *problem.Problem, r Request) (search.Result, error) {
	r.Seed = s.nextSeed(r.Seed)
	if report := r.Progress; report != nil {
		r.Progress = func(now search.Progress) {
			now.Iteration, now.Seconds = s.iterations+now.Iteration, s.seconds()
			report(now)
		}
	}
	result, err := s.Run(ctx, p, r)
	s.iterations += result.Iterations
	s.jobs.Add(result.Jobs...)
	return result, err
}

func (s *series) nextSeed(seed uint64) uint64 {
	if s.runs++; s.runs == 1 {
		return seed
	}
	return rng.Stream(seed, s.runs-1).Uint64()
}

// summary returns the result of the whole series. The last entry of its history is that of the answer.
func (s *series) summary(ctx context.Context, best search.Answer, bound int64, history []search.Progress, proven bool, stop engine.Stop) search.Result {
	r := search.Result{Bound: bound, History: history, Jobs: s.jobs}
	switch r.Best = best; {
	case proven:
		r.Stop = engine.StopOptimal
	case ctx.Err() != nil:
		r.Stop = engine.StopOf(ctx)
	default:
		r.Stop = cmp.Or(stop, engine.StopInterrupted)
	}
	last := history[len(history)-1]
	r.Iterations, r.BestIteration, r.Seconds, r.BestSeconds = s.iterations, last.Iteration, s.seconds(), last.Seconds
	return r
}

func (s *series) seconds() float64 { return time.Since(s.began).Seconds() }

// ranked returns the sets of a result, best first.
func ranked(p *problem.Problem, r search.Result) []problem.Set {
	sets, _ := search.Ranked(p, r.Best.Sets)
	return sets
}

// portion returns a context that has a share of the time that is left to ctx.
func portion(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if !ok {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

func interrupted(ctx context.Context) bool { return errors.Is(ctx.Err(), context.Canceled) }
