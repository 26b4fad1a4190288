package subset

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// defaultSideways is enough to cross the small plateaus that whole numbers make.
const defaultSideways = 2

// Run searches for the best answer to p until a stop rule holds or ctx ends. The end
// of ctx is no error: the result is the best so far, always a full answer.
//
// If the state or a strategy fails or panics, Run returns an error that says where,
// together with the best answer of the iterations before.
func Run(ctx context.Context, p Problem, config Config) (Result, error) {
	if err := cmp.Or(p.Check(), config.check(p)); err != nil {
		return Result{}, err
	}
	if config.Constructor == nil {
		config.Constructor = BigStep{}
	}
	if config.LocalSearch == nil {
		config.LocalSearch, config.Relink = Swap{Sideways: defaultSideways}, !config.NoRelink
	}
	r := &run{Config: config, p: p, rng: rng.Stream(config.Seed, 0), alpha: engine.ReactiveAlpha{Even: config.NoReactive}}
	loop := engine.Loop[trial]{
		StopRules: engine.StopRules{Iterations: r.Iterations, Stall: r.Stall, TimeLimit: r.TimeLimit},
		Seed:      r.Seed, Workers: r.Workers, LeastLag: func() int { return engine.LongLag },
		Plan: r.plan, Better: trial.Beats, Review: r.review,
	}
	if r.Relink {
		loop.LeastLag = func() int { return engine.ShortLag }
	}
	o, err := loop.Run(ctx, time.Now())
	if o.Iterations == 0 {
		return Result{}, err
	}
	return Result{
		Items: o.Best.items, Value: o.Best.value, Stop: Stop(o.Stop),
		Iterations: o.Iterations, BestIteration: o.BestIteration, Seconds: o.Seconds, BestSeconds: o.BestSeconds,
		MeanConstructed: r.constructed / float64(o.Iterations), MeanImproved: r.improved / float64(o.Iterations), History: r.history,
	}, err
}

// A run plans and reviews the iterations, on the loop's goroutine.
type run struct {
	Config
	p     Problem
	rng   *rand.Rand // for planning
	alpha engine.ReactiveAlpha
	elite engine.Elite[trial, int]

	history               []Progress
	constructed, improved float64 // sums over the iterations
}

// A trial is the best answer of an iteration.
type trial struct {
	items       []int // ascending
	value       float64
	constructed float64 // the value before local search
	update      func()  // of reactive alpha, when the trial's turn for review comes
}

func (t trial) Items() []int { return t.items }

// Beats prefers the higher value, and then fewer items.
func (t trial) Beats(other trial) bool {
	return t.value > other.value || t.value == other.value && len(t.items) < len(other.items)
}

// plan returns an iteration: construct, improve, and with Relink walk from an elite
// answer towards the new one and improve again.
func (r *run) plan(iteration int) engine.Task[trial] {
	start, alpha, reached := r.Start, 0.0, func(float64) {}
	if iteration > 1 {
		start = nil
		alpha, reached = r.alpha.Draw(r.rng)
	}
	var guide *trial
	if len(r.elite) > 0 {
		guide = new(r.elite[r.rng.IntN(len(r.elite))])
	}
	return func(ctx context.Context, random *rand.Rand) (trial, error) {
		s, t := NewSolution(r.p), trial{value: math.Inf(-1)}
		if s.Assign(start); len(start) > 0 && s.Check() == nil {
			t.items, t.value = s.Chosen(), s.Value()
		}
		if err := t.phase(ctx, s, func() error { return r.Constructor.Construct(ctx, s, alpha, random) }); err != nil {
			return t, fmt.Errorf("constructor %s: %w", plugin.Name(r.Constructor), err)
		}
		t.constructed = t.value
		improve := func() error { return r.LocalSearch.Improve(ctx, s, random) }
		err := t.phase(ctx, s, improve)
		value := t.value
		t.update = func() { reached(value) }
		if err == nil && guide != nil && relink(ctx, s, guide.items, t.items, random) {
			err = t.phase(ctx, s, improve)
		}
		if err != nil {
			return t, fmt.Errorf("local search %s: %w", plugin.Name(r.LocalSearch), err)
		}
		return t, nil
	}
}

// phase calls a strategy, and keeps its answer if that is better. The answer is counted
// in a fresh state, so that rounding in a long run of moves cannot pass for progress.
func (t *trial) phase(ctx context.Context, s *Solution, call func() error) error {
	if err := plugin.Protect(call); err != nil && !plugin.CutShort(ctx, err) {
		return err
	}
	if ctx.Err() != nil && s.Check() != nil { // A plug-in may have given up halfway.
		fill(s, s.Unchosen)
	}
	fresh := NewSolution(s.p)
	fresh.Assign(s.chosen)
	if now := (trial{items: fresh.chosen, value: fresh.Value()}); now.Beats(*t) {
		t.items, t.value = now.items, now.value
	}
	return cmp.Or(s.Check(), fresh.Check())
}

func (r *run) review(t trial, o *engine.Outcome[trial]) (engine.Stop, error) {
	if t.update(); r.Relink {
		r.elite.Admit(t)
	}
	r.constructed, r.improved = r.constructed+t.constructed, r.improved+t.value
	now := Progress{o.Iterations, o.Seconds, o.Best.value}
	if len(r.history) == 0 || now.Value > r.history[len(r.history)-1].Value {
		r.history = append(r.history, now)
	}
	if r.Progress != nil {
		r.Progress(now)
	}
	if r.Target != 0 && now.Value >= r.Target {
		return engine.StopTarget, nil
	}
	return "", nil
}
