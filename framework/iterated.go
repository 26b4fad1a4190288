package framework

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
)

// Iterated is iterated local search, after Lourenço, Martin and Stützle. Each round kicks
// the solution and searches again, and goes back if the result is worse.
//
// A kick is some random moves. Unless the problem is Ordered, every other kick instead
// takes out some items and builds the solution up again, which reaches what no move does.
type Iterated struct {
	// Search is [Descent] by default.
	Search LocalSearch
	// Rounds is the number of kicks. The default is 250.
	Rounds int
	// Kick is the number of moves or items in a kick. By default it is drawn each time,
	// small ones most often, up to an eighth of the solution.
	Kick int
}

const (
	sweepsPerRound = 4 // about what a descent takes to mend a kick
	kickOneIn      = 8 // a larger kick would be much like a new start
	smallKick      = 4 // allowed in any solution, as a descent would just undo one move
	// rebuildAlpha keeps a rebuilding from taking back just the items that were taken out.
	rebuildAlpha = 0.1
	// drawsPerMove is how often a kick draws before it takes all moves to be forbidden.
	drawsPerMove = 16
)

// Improve leaves s at the best solution that it has seen.
func (t Iterated) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if err := cmp.Or(checkCount("rounds", t.Rounds), checkCount("kick", t.Kick)); err != nil {
		return err
	}
	search := orDescent(t.Search)
	best, top := s.state.AppendItems(nil), s.score()
	for round := 0; round <= cmp.Or(t.Rounds, defaultSweeps/sweepsPerRound) && ctx.Err() == nil; round++ {
		switch size := cmp.Or(t.Kick, kickSize(len(best), rng)); {
		case round == 0:
		case round%2 == 0 && !s.p.Ordered:
			rebuild(ctx, s, size, rng)
		default:
			shake(ctx, s, size, rng)
		}
		if s.state.Complete() {
			if err := improveWith(ctx, search, s, rng); err != nil {
				return err
			}
		}
		if now := s.score(); now >= top && s.state.Complete() {
			best, top = s.state.AppendItems(best[:0]), now
		} else {
			s.Assign(best)
		}
	}
	return nil
}

func (Iterated) String() string { return "ils" }

// kickSize draws from 2 on, each doubling as often as another.
func kickSize(items int, rng *rand.Rand) int {
	largest := max(items/kickOneIn, smallKick)
	return 2 + rng.IntN(min(2<<rng.IntN(bits.Len(uint(largest))-1), largest-1))
}

// shake makes so many random moves.
func shake(ctx context.Context, s *Solution, moves int, rng *rand.Rand) {
	for draws := moves * drawsPerMove; moves > 0 && draws > 0 && len(s.moves) > 0 && ctx.Err() == nil; draws-- {
		if m := s.randomMove(rng); m.exists() && !math.IsNaN(m.rise) {
			m.Apply(m.i, m.j)
			moves--
		}
	}
}

// randomMove draws a cell of a neighborhood, which may be missing or forbidden.
func (s *Solution) randomMove(rng *rand.Rand) move {
	n := s.moves[rng.IntN(len(s.moves))]
	if n.Rows == 0 || turnsInRow(n) == 0 {
		return noMove()
	}
	i := rng.IntN(n.Rows)
	if n.Delta != nil {
		j := rng.IntN(n.Columns)
		return move{n, i, j, s.sign * n.Delta(i, j)}
	}
	if deltas := n.Deltas(i); len(deltas) > 0 {
		j := rng.IntN(len(deltas))
		return move{n, i, j, s.sign * deltas[j]}
	}
	return noMove()
}

// rebuild takes out so many random items, and completes the solution, if it can.
func rebuild(ctx context.Context, s *Solution, items int, rng *rand.Rand) {
	s.held = s.state.AppendItems(s.held[:0])
	for i := range min(items, len(s.held)) {
		j := i + rng.IntN(len(s.held)-i)
		s.held[i], s.held[j] = s.held[j], s.held[i]
		s.state.Remove(s.held[i])
	}
	newBuilder(s).takeSteps(ctx, 1, rebuildAlpha, rng)
}
