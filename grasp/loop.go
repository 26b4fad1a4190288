package grasp

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/grasp/grasp/internal/solver/engine"
)

// A Loop is the bare loop of GRASP, for solutions of any type S whose two phases you
// write yourself: it builds and improves many, on all cores, and keeps the best. It is the
// loop on which [Run] and package framework run, and has no strategy of its own. For
// constructors, searches, relinking, comparisons and a command line, use package framework.
//
// Construct, Improve and Value must be safe for concurrent use. If they draw random
// numbers from rng alone, the outcome is the same for any number of workers.
type Loop[S any] struct {
	// Construct returns a new solution, which shares no memory with another.
	Construct func(ctx context.Context, rng *rand.Rand) (S, error)
	// Improve returns a better solution, and may change s to make it. It may be nil.
	Improve func(ctx context.Context, s S, rng *rand.Rand) (S, error)
	// Value is what to maximize.
	Value func(s S) float64

	// The stop rules, seed and workers are as in [Config].
	Iterations int
	TimeLimit  time.Duration
	Stall      int
	Target     float64
	Seed       uint64
	Workers    int

	// Progress is called after each iteration, in order, on the goroutine that
	// called Run.
	Progress func(sofar LoopResult[S])
}

// A LoopResult is the best solution of a [Loop], and how the run went.
type LoopResult[S any] struct {
	Best          S
	Stop          Stop
	Iterations    int
	BestIteration int // from 1; 0 if no iteration succeeded
	Seconds       float64
	BestSeconds   float64
}

// Run runs the loop until a stop rule holds or ctx ends. If an iteration fails or
// panics, it returns the error together with the best of those before it.
func (l Loop[S]) Run(ctx context.Context) (LoopResult[S], error) {
	if l.Construct == nil || l.Value == nil {
		return LoopResult[S]{}, errors.New("a loop needs Construct and Value")
	}
	loop := engine.Loop[S]{
		StopRules: engine.StopRules{Iterations: l.Iterations, Stall: l.Stall, TimeLimit: l.TimeLimit},
		Seed:      l.Seed,
		Workers:   l.Workers,
		LeastLag:  func() int { return engine.MaxLag },
		Plan:      func(int) engine.Task[S] { return l.iterate },
		Better:    func(a, b S) bool { return l.Value(a) > l.Value(b) },
		Review: func(_ S, o *engine.Outcome[S]) (engine.Stop, error) {
			if l.Progress != nil {
				l.Progress(loopResult(*o))
			}
			if l.Target != 0 && l.Value(o.Best) >= l.Target {
				return engine.StopTarget, nil
			}
			return "", nil
		},
	}
	o, err := loop.Run(ctx, time.Now())
	return loopResult(o), err
}

func (l Loop[S]) iterate(ctx context.Context, rng *rand.Rand) (S, error) {
	s, err := l.Construct(ctx, rng)
	if err != nil || l.Improve == nil {
		return s, err
	}
	return l.Improve(ctx, s, rng)
}

func loopResult[S any](o engine.Outcome[S]) LoopResult[S] {
	return LoopResult[S]{o.Best, Stop(o.Stop), o.Iterations, o.BestIteration, o.Seconds, o.BestSeconds}
}
