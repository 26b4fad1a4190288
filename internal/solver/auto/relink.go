package auto

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// planRelink walks from one elite answer towards another, and from there searches
// among the sets that any elite answer has. Different answers get different parts
// of a problem right.
func (a *Scheduler) planRelink(work int64) search.Task {
	from, to := a.elite[0], a.elite[1+a.rng.IntN(len(a.elite)-1)]
	pool := setsOf(a.elite)
	return a.planChange("relink", a.relinking.record, func(ctx context.Context, s *problem.Solution, local sizedSearch, random *rand.Rand) error {
		search.Relink(ctx, s, from, to, random)
		view := reduce.Whole(a.p).Among(pool)
		sets, err := local.within(ctx, view, view.FindAll(s.Chosen()), work/2, random)
		s.Assign(sets)
		return err
	})
}
