package auto

import (
	"context"
	"time"

	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/search"
)

// Up to smallProblem memberships, so many rounds of a short run take milliseconds.
const smallProblem, rounds, shortRun = 1 << 13, 16, 12

// Finish takes in what the last round of any parts has found, and looks
// for a cheaper answer of the same value. A proof ends the search at
// the first optimum, which need not be the cheapest; on a small problem, a few
// short runs under ever tighter limits cost next to nothing.
func (a *Scheduler) Finish(ctx context.Context, best search.Answer, proven bool) (search.Answer, int64) {
	best = a.fullCover.finish(ctx, a.partition.finish(ctx, best))
	// Under k alone, an optimum that leaves something uncovered needs all its sets.
	spare := !a.p.UnitCosts() || best.Value == a.p.Coverable() || a.p.NumConstraints() > 0
	if proven && a.p.NumMemberships() <= smallProblem && spare && best.Value != search.Unmet {
		for range rounds {
			cheaper := a.cheaperThan(ctx, best)
			if !cheaper.Beats(best) {
				break
			}
			best = cheaper
		}
	}
	return best, a.prover.bound(best)
}

// cheaperThan returns the best that a short run finds for less than an answer costs.
func (a *Scheduler) cheaperThan(ctx context.Context, best search.Answer) search.Answer {
	tighter, err := a.p.WithBudget(best.Cost - 1)
	if err != nil || ctx.Err() != nil { // There is no lower limit, or no time.
		return search.Nothing()
	}
	inner := New(tighter, Options{Seed: a.Seed, NoBound: a.NoBound, NoRelink: a.NoRelink})
	loop := engine.Loop[search.Trial]{
		StopRules: engine.StopRules{Iterations: shortRun},
		Seed:      a.Seed,
		Workers:   a.Workers,
		LeastLag:  inner.LeastLag,
		Plan:      inner.Plan,
		Better:    func(x, y search.Trial) bool { return x.Beats(y.Answer) },
		Review: func(t search.Trial, o *engine.Outcome[search.Trial]) (engine.Stop, error) {
			if bound := inner.Learn(t, o.Best.Answer); bound < best.Value || o.Best.Value == best.Value {
				return engine.StopTarget, nil
			}
			return "", nil
		},
	}
	o, _ := loop.Run(ctx, time.Now()) // What it found before an error still counts.
	return o.Best.Answer
}
