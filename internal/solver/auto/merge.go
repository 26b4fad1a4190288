package auto

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
)

const (
	mergeJob   = "merge"
	mergeTurns = 30 // of breeding, from one merge to the next
	mergeWork  = 8  // in turns of breeding; a small population is then mostly solved outright
)

// planMerge searches exactly among the sets of a population, as far as its work goes. So few sets
// leave little gap after cuts, and unlike a crossover it can move sets among many regions at once.
func (a *Scheduler) planMerge(p *population) search.Task {
	b, best, known := &a.breeding, a.best, p.members[0]
	turn, sets, work := brood{table: b.table}, setsOf(p.members), mergeWork*b.cost
	b.owed -= work
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		turn.whole = a.whole(ctx)
		f := rounder{question: a, best: known}
		f.solve(ctx, relax.New(turn.whole.Among(turn.whole.FindAll(sets))), work, random)
		if f.found == nil {
			return repeat(best, mergeJob), nil
		}
		t := search.Trial{Answer: search.Nothing(), Constructed: f.found.Value, Job: mergeJob}
		a.offer(ctx, &t, turn.polish(ctx, *f.found, known, random), best, random)
		t.Update = func() { p.admit(t.Answer) }
		return t, nil
	}
}

// solve looks for more than the best answer in a relaxation's view, with half of the work for cuts and half for branching.
func (f *rounder) solve(ctx context.Context, root *relax.Relaxation, work int64, random *rand.Rand) {
	const tightening = 8 // one part of the work in so many
	x := relax.Explorer{Known: f.best.Value, Try: func(node *relax.Relaxation) int64 { return f.try(ctx, node, random) }}
	x.Work = work - root.Tighten(ctx, x.Known, relax.Fine, work/tightening)
	for root != nil && x.Work > work/2 && ctx.Err() == nil {
		x.Work -= root.Cut(ctx, x.Known, relax.Fine, random)
		x.Known = max(x.Known, x.Try(root))
		root = root.Narrow(x.Known, nil, nil)
	}
	if root != nil {
		x.Explore(ctx, root, relax.Branch{Bound: root.Bound()})
	}
}
