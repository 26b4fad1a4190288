package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// This file has the side of maximum coverage in the job of partition.go.

// With fewer than manySets chosen, the searches of the whole problem do as well as the parts.
const manySets = 4 * partSets

// join takes over what is better in the best answer, which may have come from the bound. It then
// descends by swaps, which also move sets from one part to another.
func (a *Scheduler) join(ctx context.Context, sets []problem.Set, best search.Answer) (search.Answer, *problem.Problem, []problem.Set) {
	view := a.whole(ctx)
	s := search.SolutionOf(view.Problem, sets)
	if others := view.FindAll(best.Sets); view.Value+s.Value() < best.Value {
		s.Assign(others)
		search.Crossover(s, slices.Compact(slices.Sorted(slices.Values(sets))))
	}
	if swapsAreQuick(s) {
		_ = localsearch.Swap{}.Improve(ctx, s, rng.Stream(a.Seed, uint64(s.Value()))) // It cannot fail.
	}
	return a.lift(view, s), view.Problem, s.Chosen()
}

// swapsAreQuick reports whether a descent on all of s is worth its time. Under constraints it may look at
// every set for each chosen one, so a large answer is left to the searches.
func swapsAreQuick(s *problem.Solution) bool {
	return len(s.Chosen()) < manySets || s.Problem().NumConstraints() == 0
}

// planPart picks the search that has lately gained most on its parts, and now and then another.
func (a *Scheduler) planPart(int64) (partSearch, func()) {
	if a.partition.planned == 0 {
		a.partGains.endRound()
	}
	option, gained, parts := a.partGains.leader, int64(0), 0
	if turn := a.partition.planned; turn%tryOthers == 0 {
		option = (turn/tryOthers + a.partition.round) % len(a.searches)
	}
	return func(ctx context.Context, p *problem.Problem, part reduce.Part, work int64, random *rand.Rand) ([]problem.Set, error) {
		view, chosen := part.View(p, 0)
		s := search.SolutionOf(view.Problem, chosen)
		before := s.Value()
		other := perturbed(s, random)
		if err := a.searches[option].run(ctx, other, work, random); err != nil {
			return nil, err
		}
		search.Crossover(s, other.Chosen())
		gained, parts = gained+s.Value()-before, parts+1
		return view.Lift(s.Chosen()), nil
	}, func() { a.partGains.add(option, gained, parts) }
}

const (
	tryOthers    = 8  // one turn in so many
	perturbation = 10 // one chosen set in so many
)

// perturbed returns a copy of s with some sets swapped at random. A search from s itself would
// seldom beat it and so return it, and the crossover would have nothing to choose from.
func perturbed(s *problem.Solution, random *rand.Rand) *problem.Solution {
	s = s.Clone()
	for range len(s.Chosen()) / perturbation {
		out, in := s.Chosen()[random.IntN(len(s.Chosen()))], problem.Set(random.IntN(s.Problem().NumSets()))
		if s.CanSwap(out, in) {
			s.Swap(out, in)
		}
	}
	return s
}

// partGains compare the searches by what they gain on a part. Gains dwindle from round to
// round, so only those of the same rounds can be compared.
type partGains struct {
	leader   int
	searches []partGain
}

type partGain struct {
	gained int64 // in this round
	parts  int
	score  float64 // its mean gains, each round counting half as much as the next
}

func (g *partGains) add(option int, gained int64, parts int) {
	g.searches[option].gained += gained
	g.searches[option].parts += parts
}

// endRound picks the leader, once every search has had a turn since it last did.
func (g *partGains) endRound() {
	if slices.ContainsFunc(g.searches, func(s partGain) bool { return s.parts == 0 }) {
		return
	}
	for i, s := range g.searches {
		g.searches[i] = partGain{score: float64(s.score/2) + float64(s.gained)/float64(s.parts)}
	}
	for i, s := range g.searches {
		if s.score > g.searches[g.leader].score {
			g.leader = i
		}
	}
}
