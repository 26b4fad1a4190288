package grasp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/solver/auto"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/planning"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// The stop rules of a run that sets none of Iterations, TimeLimit and Stall.
const (
	DefaultTimeLimit = engine.DefaultTimeLimit // 9 seconds
	DefaultStall     = engine.DefaultStall     // 200 iterations
)

// Config holds the settings of [Run]. The zero Config is a good one.
//
// The same problem, settings, seed and iterations give the same answer, on any
// CPU and with any number of workers.
type Config struct {
	// Constructor is the first phase. The default is a big step whose p suits the
	// problem's size.
	Constructor construct.Constructor
	// LocalSearch is the second phase. The default, localsearch.Auto, lets the run
	// use all it has: several searches, reductions, relinking, the bound's core and
	// exact search. With any other the run is plain GRASP: the answer comes from
	// the two phases alone, and the Lagrangian bound is only reported.
	LocalSearch localsearch.LocalSearch
	// With enters local searches of your own among those of localsearch.Auto. They get turns by
	// how well they do, on reduced problems and parts of them, and Result.Jobs says what they
	// added. It cannot go with another LocalSearch.
	With []localsearch.LocalSearch
	// Start is a feasible choice of sets that the first iteration completes and
	// improves. The answer is never worse. Included sets are added to it, and what quotas need.
	Start []problem.Set

	// The run stops at whichever of these four comes first, or at a proven optimum.
	// Zero switches a rule off.
	Iterations int
	TimeLimit  time.Duration
	Stall      int     // iterations in a row without a better answer
	Target     float64 // a value that is good enough
	// IgnoreProof lets the run go on after its answer is proven optimal, so that it
	// uses its whole budget. The answer no longer changes.
	IgnoreProof bool

	Seed    uint64
	Workers int // the default is one for each core

	// NoBound switches off the Lagrangian bound and all that rests on it. The
	// result then has a simple bound.
	NoBound bool
	// Relink adds an elite pool and path relinking to plain GRASP.
	Relink bool
	// NoRelink takes them out of localsearch.Auto.
	NoRelink bool
	// NoReactive draws alpha evenly, without favouring the values that did well.
	NoReactive bool

	// Progress is called after each iteration, in order, on the goroutine that
	// called Run.
	Progress func(Progress)
	// Logger gets a debug line for each better answer or bound. It may be nil.
	Logger *zap.Logger
}

func (c Config) check(p *problem.Problem) error {
	switch {
	case p == nil:
		return errors.New("the problem is nil")
	case !(c.Target >= 0):
		return fmt.Errorf("the target is %g; it must be zero or more", c.Target)
	case c.Relink && c.NoRelink:
		return errors.New("relinking is switched both on and off")
	case len(c.With) > 0 && c.auto() == nil:
		return errors.New("only auto takes more local searches; join others with localsearch.Chain")
	case c.auto() != nil && slices.Contains(c.auto().With, nil):
		return errors.New("a local search that is to join auto is nil")
	case len(c.Start) == 0:
		return nil
	}
	for _, set := range c.Start {
		if set < 0 || int(set) >= p.NumSets() {
			return fmt.Errorf("cannot start there: the problem has no set number %d", set)
		}
	}
	if err := search.SolutionOf(p, c.Start).CheckStart(); err != nil {
		return fmt.Errorf("cannot start there: %w", err)
	}
	return nil
}

// auto returns the options of auto, or nil if the run is plain GRASP.
func (c Config) auto() *auto.Options {
	switch search := c.LocalSearch.(type) {
	case nil, localsearch.Auto, *localsearch.Auto:
	case localsearch.AutoWith:
		c.With = slices.Concat(search, c.With)
	default:
		return nil
	}
	return &auto.Options{
		Constructor: c.Constructor, With: c.With, Start: c.Start, Seed: c.Seed, Workers: c.Workers,
		NoBound: c.NoBound, NoRelink: c.NoRelink, NoReactive: c.NoReactive,
	}
}

func (c Config) stopRules() engine.StopRules {
	return engine.StopRules{Iterations: c.Iterations, Stall: c.Stall, TimeLimit: c.TimeLimit}
}

// solver lets the planner's questions make runs with these settings.
func (c Config) solver() planning.Solver {
	request := planning.Request{StopRules: c.stopRules(), Start: c.Start, Target: c.Target, Seed: c.Seed, Progress: c.report}
	return planning.Solver{Request: request, NoBound: c.NoBound, Auto: c.auto(), Run: func(ctx context.Context, p *problem.Problem, r planning.Request) (search.Result, error) {
		c := c
		if r.Only != nil {
			c = Config{Constructor: r.Only, LocalSearch: localsearch.None{}, NoBound: true, Workers: c.Workers}
		}
		c.Iterations, c.Stall, c.TimeLimit, c.Start, c.Target, c.Seed = r.Iterations, r.Stall, r.TimeLimit, r.Start, r.Target, r.Seed
		found, err := run(ctx, p, c, r.Progress)
		if r.Only == nil {
			found.Best = search.KeepToday(p, found.Best)
		}
		return found, err
	}}
}

func (c Config) report(now search.Progress) {
	if c.Progress != nil {
		c.Progress(Progress(now))
	}
}
