package framework

import (
	"context"
	"fmt"
	"math/rand/v2"
)

// Descent makes moves that improve the solution, until there is none. It also drops items
// that add nothing.
type Descent struct {
	// Best makes the best of all moves each time. The default is the first improvement: it
	// goes round the moves from a random start, and of a row that is weighed at once takes the best.
	Best bool
	// Sideways is for how many rounds after an improvement it also makes moves that leave
	// the value as it is, to find a way off a plateau. The default is none.
	Sideways int
}

// Improve takes s to a local optimum.
func (d Descent) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if d.Sideways < 0 {
		return fmt.Errorf("sideways is %d; it must be zero or more", d.Sideways)
	}
	d.run(ctx, s, rng)
	return nil
}

func (Descent) String() string { return "descent" }

// A descent is the state of one. A turn looks at one move, at one row, or under Best at
// all of them, and a round has a turn for each.
type descent struct {
	*walk
	round, sideways   int // in turns
	turn, moved, rose int // the last two are the turns after the latest move and improvement
	misled            bool
}

func (d Descent) run(ctx context.Context, s *Solution, rng *rand.Rand) {
	t := descent{walk: newWalk(s), round: 1}
	defer t.end()
	if d.Best {
		for t.sideways = d.Sideways; t.going(ctx); {
			t.consider(s.bestMove(ctx, int(rng.Int32()), t.wanted))
		}
		return
	}
	t.round = 0
	for _, n := range s.moves {
		t.round += n.Rows * turnsInRow(n)
	}
	t.sideways = d.Sideways * t.round
	for start := int(rng.Int32()); t.going(ctx); {
		for _, n := range s.moves {
			t.goRound(ctx, n, start)
		}
	}
}

func turnsInRow(n *Neighborhood) int {
	if n.Delta == nil {
		return 1
	}
	return n.Columns
}

func (t *descent) going(ctx context.Context) bool {
	return t.turn-t.moved < t.round && ctx.Err() == nil
}

// goRound gives each move or row of a neighborhood its turn.
func (t *descent) goRound(ctx context.Context, n *Neighborhood, start int) {
	for row := 0; row < n.Rows && t.going(ctx); row++ {
		i, first := (start+row)%n.Rows, start/n.Rows
		if n.Delta == nil {
			t.consider(t.bestInRow(ctx, move{rise: -leastCost}, n, i, first+t.turn, nil))
			continue
		}
		j := first % max(n.Columns, 1)
		for column := 0; column < n.Columns && (column%askEvery != 0 || t.going(ctx)); column++ {
			if rise := float64(t.sign * n.Delta(i, j)); rise >= 0 {
				t.consider(move{n, i, j, rise})
			} else {
				t.turn++
			}
			if j++; j == n.Columns {
				j = 0
			}
		}
	}
}

func (t *descent) rises(m move) bool { return t.now+m.rise > above(t.best) }

func (t *descent) wanted(m move) bool {
	if m.rise != 0 {
		return t.rises(m)
	}
	if t.turn-t.rose < t.sideways {
		return true
	}
	out, in := m.Changes(m.i, m.j)
	return out != NoItem && in == NoItem
}

// consider makes a move if it is wanted, and ends the turn. The value has the last word
// on what is progress, so that wrong deltas cannot make a descent go on for ever.
func (t *descent) consider(m move) {
	if m.rise >= 0 && m.exists() && t.wanted(m) {
		best := t.best
		switch t.make(m); {
		case t.best > best:
			t.moved, t.rose = t.turn+1, t.turn+1
		case m.rise > 0:
			t.misled = true
		case !t.misled:
			t.moved = t.turn + 1
		}
	}
	t.turn++
}
