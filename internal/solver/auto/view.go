package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// whole returns the problem after the reductions that need no bound.
func (a *Scheduler) whole(ctx context.Context) *reduce.View {
	a.simplifyOnce.Do(func() { a.simplified = reduce.Simplify(ctx, a.p) })
	return a.simplified
}

// startFrom fills a solution with those of the sets that fit, and then greedily.
func startFrom(sets []problem.Set, s *problem.Solution) {
	for _, set := range sets {
		if s.Fits(set) {
			s.Add(set)
		}
	}
	search.Fill(s)
}

// lift returns the answer of the original problem that a solution of a view stands for.
func (a *Scheduler) lift(view *reduce.View, s *problem.Solution) search.Answer {
	s.Trim()
	lifted := search.Answer{Sets: view.Lift(s.Chosen()), Value: view.Value + s.Value()}
	if slices.Sort(lifted.Sets); s.Shortfall() > 0 {
		lifted.Value, lifted.Deficit = search.Unmet, s.Deficit()
	}
	for _, set := range lifted.Sets {
		lifted.Cost += a.p.Cost(set)
	}
	return lifted
}

// offer adds what was found in a view to a trial. If it matches the best answer, it
// is first recounted in the original problem and improved by swaps there, since the
// view may have left out a set that would help. With many sets, that would take too long.
func (a *Scheduler) offer(ctx context.Context, t *search.Trial, found, best search.Answer, random *rand.Rand) {
	if found.Value < max(best.Value, 0) || len(found.Sets) >= manySets || slices.Equal(found.Sets, best.Sets) {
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

func (a *Scheduler) relaxation(ctx context.Context) *relax.Relaxation { return relax.New(a.whole(ctx)) }

func (a *Scheduler) round(ctx context.Context, r *relax.Relaxation, random *rand.Rand) search.Answer {
	s := problem.NewSolution(r.View.Problem)
	r.Round(s)
	search.Fill(s)
	if s.Shortfall() == 0 && swapsAreQuick(s) {
		_ = localsearch.Swap{}.Improve(ctx, s, random) // It cannot fail.
	}
	return a.lift(r.View, s)
}
