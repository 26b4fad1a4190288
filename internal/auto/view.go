package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/reduce"
	"github.com/grasp/grasp/internal/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// whole returns the problem after the reductions that need no bound.
func (a *Scheduler) whole(ctx context.Context) *reduce.View {
	a.simplifyOnce.Do(func() { a.simplified = reduce.Simplify(ctx, a.p) })
	return a.simplified
}

// project fills a solution of a view with what it has of the sets, and then greedily.
func project(view *reduce.View, sets []problem.Set, s *problem.Solution) {
	for _, original := range sets {
		if set, ok := view.Find(original); ok && s.Fits(set) {
			s.Add(set)
		}
	}
	search.Fill(s)
}

// lift returns the answer of the original problem that a solution of a view stands for.
func (a *Scheduler) lift(view *reduce.View, s *problem.Solution) search.Answer {
	s.Trim()
	lifted := search.Answer{Sets: view.Lift(s.Chosen()), Value: view.Value + s.Value()}
	slices.Sort(lifted.Sets)
	for _, set := range lifted.Sets {
		lifted.Cost += a.p.Cost(set)
	}
	return lifted
}

// offer adds what was found in a view to a trial. If it matches the best answer, it
// is first recounted in the original problem and improved by swaps there, since the
// view may have left out a set that would help.
func (a *Scheduler) offer(ctx context.Context, t *search.Trial, found, best search.Answer, random *rand.Rand) {
	if found.Value < best.Value || slices.Equal(found.Sets, best.Sets) {
		if found.Beats(t.Answer) {
			t.Answer = found
		}
		return
	}
	s := a.pool.Get()
	defer a.pool.Put(s)
	s.Assign(found.Sets)
	t.Improve(ctx, localsearch.Swap{}, s, random)
}
