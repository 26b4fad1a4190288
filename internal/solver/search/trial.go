package search

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// A Pool lends out blank solutions of one problem, so that an iteration allocates none.
type Pool struct {
	Problem *problem.Problem
	idle    sync.Pool
}

// Get returns a solution of the included sets alone.
func (p *Pool) Get() *problem.Solution {
	s, ok := p.idle.Get().(*problem.Solution)
	if !ok {
		return problem.NewSolution(p.Problem)
	}
	s.Reset()
	return s
}

// Put takes a solution back.
func (p *Pool) Put(s *problem.Solution) { p.idle.Put(s) }

// A Trial is what an iteration found.
type Trial struct {
	Answer
	Job         string // of auto, that found it
	Constructed int64  // the value before local search
	Err         error  // a plug-in's failure; the answer is what came before it
	Final       bool   // every later iteration would find the same
	Update      func() // of the strategy's state, when the trial's turn for review comes; may be nil
}

// A Task is the work of an iteration.
type Task = engine.Task[Trial]

// Construct runs the first phase. If the constructor fails, the trial holds the error
// and what s was before.
func Construct(ctx context.Context, c construct.Constructor, s *problem.Solution, rng *rand.Rand) Trial {
	before := AnswerOf(s)
	err := plugin.Call(ctx, s, func() error { return c.Construct(ctx, s, rng) })
	if err == nil && ctx.Err() == nil {
		err = plugin.CheckQuotas(s)
	}
	if err != nil {
		return Trial{Answer: before, Err: fmt.Errorf("constructor %s: %w", plugin.Name(c), err)}
	}
	if ctx.Err() != nil { // A plug-in may have given up halfway.
		Fill(s)
	} else if s.Deficit() > 0 && len(s.Chosen()) > len(s.Problem().Included()) { // A plug-in need not know of floors.
		step.MeetFloors(s)
	}
	t := Trial{Answer: AnswerOf(s), Constructed: s.Value()}
	if before.Value != Unmet && before.Beats(t.Answer) {
		t.Answer = before
	}
	return t
}

// Fill adds sets greedily while any fits.
func Fill(s *problem.Solution) {
	_ = construct.Greedy{}.Construct(context.Background(), s, nil) // It cannot fail.
}

// Improve runs the second phase, and keeps its answer unless that is worse. A local search is only
// given a feasible solution.
func (t *Trial) Improve(ctx context.Context, search localsearch.LocalSearch, s *problem.Solution, rng *rand.Rand) {
	if t.Err != nil {
		return
	}
	if s.Shortfall() > 0 {
		search = localsearch.None{}
	}
	if err := plugin.Call(ctx, s, func() error { return search.Improve(ctx, s, rng) }); err != nil {
		t.Err = fmt.Errorf("local search %s: %w", plugin.Name(search), err)
	} else if after := AnswerOf(s); !t.Beats(after) {
		t.Answer = after
	}
}

// First returns the first iteration of a run, which completes the start with the
// constructor as it was published.
func (p *Pool) First(start []problem.Set, c construct.Constructor, search localsearch.LocalSearch) Task {
	return func(ctx context.Context, rng *rand.Rand) (Trial, error) {
		s := p.Get()
		defer p.Put(s)
		s.AddAll(start)
		t := Construct(construct.WithAlpha(ctx, 0), c, s, rng)
		t.Improve(ctx, search, s, rng)
		return t, nil
	}
}
