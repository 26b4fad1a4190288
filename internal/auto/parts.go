package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/reduce"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// This file has the side of maximum coverage in the job of partition.go.

// A part for maximum coverage has about partSets chosen sets, which tabu's table still holds. With
// fewer than manySets in all, the searches of the whole problem do as well.
const (
	partSets = 250
	manySets = 8 * partSets
)

// join takes over what is better in the best answer, which may have come from the bound. It then
// descends by swaps, which also move sets from one part to another.
func (a *Scheduler) join(ctx context.Context, sets []problem.Set, best search.Answer) (search.Answer, *problem.Problem, []problem.Set) {
	view := a.whole(ctx)
	s := search.SolutionOf(view.Problem, sets)
	if others := view.FindAll(best.Sets); view.Value+s.Value() < best.Value {
		s.Assign(others)
		search.Crossover(s, slices.Compact(slices.Sorted(slices.Values(sets))))
	}
	_ = localsearch.Swap{}.Improve(ctx, s, rng.Stream(a.Seed, uint64(s.Value()))) // It cannot fail.
	return a.lift(view, s), view.Problem, s.Chosen()
}

// planPart picks the search that has lately gained most on its parts, and now and then another.
func (a *Scheduler) planPart(int64) (partSearch, func()) {
	option, gained := a.partOptions.Best(annealOption), int64(0)
	if turn := a.partition.planned; turn%tryOthers == 0 {
		option = (turn/tryOthers + a.partition.round) % len(a.searches)
	}
	return func(ctx context.Context, p *problem.Problem, part reduce.Part, work int64, random *rand.Rand) ([]problem.Set, error) {
		view, chosen := part.View(p, 0)
		s := search.SolutionOf(view.Problem, chosen)
		before := s.Value()
		other := s.Clone()
		if err := a.searches[option].run(ctx, other, work, random); err != nil {
			return nil, err
		}
		search.Crossover(s, other.Chosen())
		gained += s.Value() - before
		return view.Lift(s.Chosen()), nil
	}, func() { a.partOptions.Record(option, float64(gained), partMemory) }
}

const (
	tryOthers  = 8 // one turn in so many
	partMemory = 4 // turns; a little longer than on the whole problem, as parts differ
)
