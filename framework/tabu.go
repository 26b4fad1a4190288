package framework

import (
	"cmp"
	"context"
	"math/rand/v2"
)

// Tabu is Glover's tabu search. It always makes the best move, even a bad one, but for a
// while leaves alone the items that it has just changed, unless that gives a new best.
type Tabu struct {
	// Moves is how many it makes. The default is 1,000.
	Moves int
	// Tenure is the most moves for which an item is left alone; each time it is drawn from
	// 1 to this. The default goes through shares of the items that could take its place.
	Tenure int
}

const (
	defaultMoves = 1000 // as much work as a few hundred descents

	// No one tenure suits all problems, so the default halves from a quarter of the items
	// to a 32nd, and starts again. Each lasts long enough to show what it can do.
	longestTenureOneIn, tenureHalvings, movesPerTenure = 4, 4, 128
	shortestTenure                                     = 3 // to leave the smallest cycles
)

// Improve leaves s at the best solution that it has seen, or at a local optimum above that.
func (t Tabu) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if err := cmp.Or(checkCount("moves", t.Moves), checkCount("tenure", t.Tenure)); err != nil {
		return err
	}
	w, now := newWalk(s), 0
	free := make([]int, s.p.Items+1) // for each item+1, the move from which it may change again
	allowed := func(m move) bool {
		out, in := m.Changes(m.i, m.j)
		return max(free[out+1], free[in+1]) <= now || w.now+m.rise > above(w.best)
	}
	inside := s.size()
	hold := func(item, rivals int) {
		if item != NoItem {
			longest := cmp.Or(t.Tenure, shortestTenure+rivals/(longestTenureOneIn<<(now/movesPerTenure%tenureHalvings)))
			free[item+1] = now + 2 + rng.IntN(longest)
		}
	}
	for moves := cmp.Or(t.Moves, defaultMoves); now < moves && ctx.Err() == nil; now++ {
		if m := s.bestMove(ctx, int(rng.Int32()), allowed); m.exists() {
			out, in := m.Changes(m.i, m.j)
			hold(out, min(s.p.Items-inside, inside*longestTenureOneIn))
			hold(in, inside)
			w.make(m)
		}
	}
	w.end()
	Descent{}.run(ctx, s, rng)
	return nil
}

func (Tabu) String() string { return "tabu" }
