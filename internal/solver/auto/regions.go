package auto

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

const (
	smallestRegion = 8   // chosen sets, and up to three times that: a short search gets so many right
	mostRegions    = 16  // in one turn
	passesToCut    = 8   // over the memberships, to cut out a region
	nearly         = 0.8 // of the weakest freed set's gain per cost: a set below that would hardly enter
)

// planRegions searches again in one region of the best answer after another. Where hundreds of
// sets are chosen, no search gets them all right at once.
func (a *Scheduler) planRegions(work int64) search.Task {
	best := a.best
	a.inRegions = true // A second at the same time would start from the same answer.
	done := func(paidOff bool) {
		a.inRegions = false
		a.regions.record(paidOff)
	}
	return a.planChange("regions", done, func(ctx context.Context, s *problem.Solution, local sizedSearch, random *rand.Rand) error {
		regions := min(1+work/(passesToCut*int64(a.p.NumMemberships())), mostRegions)
		s.Assign(best.Sets)
		for range regions {
			size := smallestRegion + random.IntN(2*smallestRegion)
			if err := a.reoptimize(ctx, s, region(s, min(size, len(best.Sets)*2/3), random), local, 2*work/regions, random); err != nil {
				return err
			}
		}
		return nil
	})
}

// planChange plans a job that changes a good answer, with the help of one of the searches.
func (a *Scheduler) planChange(job string, done func(paidOff bool), change func(context.Context, *problem.Solution, sizedSearch, *rand.Rand) error) search.Task {
	local, before := a.searches[a.options.Draw(a.rng)%len(a.searches)], a.best
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		s := a.pool.Get()
		defer a.pool.Put(s)
		if err := change(ctx, s, local, random); err != nil {
			return failed(before, job, err), nil
		}
		t := search.Trial{Answer: search.AnswerOf(s), Constructed: s.Value(), Job: job}
		if t.Value >= before.Value && !slices.Equal(t.Sets, before.Sets) {
			t.Improve(ctx, localsearch.Swap{}, s, random)
		}
		paidOff := t.Value > before.Value
		t.Update = func() { done(paidOff) }
		return t, nil
	}
}

// region returns up to n chosen sets that lie together, found by short random walks
// from those already in it, and a few from anywhere.
func region(s *problem.Solution, n int, random *rand.Rand) []problem.Set {
	p := s.Problem()
	var sets []problem.Set
	join := func(set problem.Set) {
		if !slices.Contains(sets, set) {
			sets = append(sets, set)
		}
	}
	for walks := 0; len(sets) < n && walks < 64*n && len(s.Chosen()) > 0; walks++ {
		if walks%64 == 0 {
			join(anyOf(s.Chosen(), random))
		}
		for set, steps := anyOf(sets, random), 0; steps < 3 && len(p.Members(set)) > 0; steps++ {
			e := anyOf(p.Members(set), random)
			if owner, ok := s.Holder(e); ok {
				join(owner)
			}
			set = anyOf(p.Covering(e), random)
		}
	}
	return sets
}

func anyOf[T ~int32](list []T, random *rand.Rand) T { return list[random.IntN(len(list))] }

// reoptimize searches again for the part of s that the free sets make up. It leaves out
// the sets that could not gain nearly as much per cost as the weakest of those.
func (a *Scheduler) reoptimize(ctx context.Context, s *problem.Solution, free []problem.Set, local sizedSearch, work int64, random *rand.Rand) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // The end of the time is no failure.
	}
	free = slices.DeleteFunc(free, a.p.IsIncluded)
	floor := math.Inf(1)
	for _, set := range free {
		floor = min(floor, nearly*search.LossPerCost(s, set))
	}
	for _, set := range free {
		s.Remove(set)
	}
	view, _ := reduce.Whole(a.p).Restrict(s.Chosen(), func(set problem.Set) bool {
		return float64(s.Gain(set)) >= floor*float64(a.p.Cost(set))
	})
	sets, err := local.within(ctx, view, view.FindAll(free), work, random)
	s.Assign(sets)
	return err
}

// within searches a view from as many of its sets as fit, and returns the original problem's.
func (local sizedSearch) within(ctx context.Context, view *reduce.View, start []problem.Set, work int64, random *rand.Rand) ([]problem.Set, error) {
	s := problem.NewSolution(view.Problem)
	startFrom(start, s)
	if err := local.run(ctx, s, work, random); err != nil {
		return nil, err
	}
	return view.Lift(s.Chosen()), nil
}
