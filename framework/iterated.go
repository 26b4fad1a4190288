package framework

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// Iterated is iterated local search, after Lourenço, Martin and Stützle. Each round kicks
// the solution and searches again, and goes back if the result is far below the best.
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
	// A rebuilding picks from all the items, a half or a quarter of them, and draws its alpha
	// up to this. Taking out items at random would mostly hit those that must come back.
	sampleHalvings, rebuildAlpha = 2, 0.5
	// bearableLosses is how far below the best the search may stray, in mean losses of a round.
	// Without any, it would circle round one optimum.
	bearableLosses = 2
	// drawsPerMove is how often a kick draws before it takes all moves to be forbidden.
	drawsPerMove = 16
)

// Improve leaves s at the best solution that it has seen.
func (t Iterated) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if err := cmp.Or(checkCount("rounds", t.Rounds), checkCount("kick", t.Kick)); err != nil {
		return err
	}
	search := orDescent(t.Search)
	if err := improveWith(ctx, search, s, rng); err != nil {
		return err
	}
	var here, best answer
	here.copy(s)
	best.copy(s)
	var lost, losses float64 // the sum and the number of the losses of rounds
	for round := 0; round < cmp.Or(t.Rounds, defaultSweeps/sweepsPerRound) && ctx.Err() == nil; round++ {
		if size := cmp.Or(t.Kick, kickSize(len(best.items), rng)); round%2 == 1 && !s.p.Ordered {
			rebuild(ctx, s, size, rng)
		} else {
			shake(ctx, s, size, rng)
		}
		if !s.state.Complete() {
			s.Assign(here.items)
			continue
		}
		if err := improveWith(ctx, search, s, rng); err != nil {
			return err
		}
		if loss := here.score - s.score(); loss > 0 {
			if lost, losses = lost+loss, losses+1; best.score-s.score() > bearableLosses*lost/losses {
				s.Assign(here.items)
				continue
			}
		}
		if here.copy(s); here.score >= best.score {
			best.copy(s)
		}
	}
	s.Assign(best.items)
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

// rebuild takes out so many items, the least useful of a sample, and completes the
// solution with others, if it can.
func rebuild(ctx context.Context, s *Solution, items int, rng *rand.Rand) {
	b, held := newBuilder(s), s.Items()
	items = min(items, len(held))
	var looked []candidate
	for i := range max(len(held)>>rng.IntN(sampleHalvings+1), items) {
		j := i + rng.IntN(len(held)-i)
		held[i], held[j] = held[j], held[i]
		s.state.Remove(held[i])
		looked = append(looked, candidate{held[i], s.rate(held[i], s.gain(held[i]))})
		if s.state.Add(held[i]); ctx.Err() != nil {
			return
		}
	}
	slices.SortStableFunc(looked, func(a, b candidate) int { return cmp.Compare(a.gain, b.gain) })
	for _, c := range looked[:items] {
		s.state.Remove(c.item)
		b.room++
	}
	if b.takeSteps(ctx, 1, rebuildAlpha*rng.Float64(), rng); !s.state.Complete() {
		newBuilder(s).finish(ctx)
	}
}
