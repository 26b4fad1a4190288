package localsearch

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/internal/solver/kernel"
	"github.com/grasp/grasp/problem"
)

// Tabu makes the best add or swap at every move, even one that loses, and forbids
// undoing it for a few moves. It suits problems where few sets are chosen and most
// pairs of sets overlap. On its way it may break constraints, at penalties that it adapts,
// so it can also mend a solution that is short of a quota.
type Tabu struct {
	// Moves is the length of the search. The default suits the problem's size.
	Moves int
}

// Improve leaves s at the best solution that the search passed.
func (t Tabu) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	moves, err := length(t.Moves, effort.TabuMoves(s, effort.Default))
	for err == nil && moves > 0 && !finished(ctx, s) {
		// Where the table cannot hold every chosen set, they take turns.
		free := movable(s)
		round := moves
		if most := max(64, tableCells/s.Problem().NumSets()); len(free) > most {
			rng.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
			free, round = free[:most], min(moves, 10*most)
		}
		search := tabuSearch{table: newTable(s, free), rng: rng}
		for _, set := range search.run(ctx, round) {
			s.Add(set)
		}
		moves -= round
	}
	return err
}

func (Tabu) String() string { return "tabu" }

type tabuSearch struct {
	*table
	rng     *rand.Rand
	move    int
	tenure  int        // about the longest ban
	settled []int      // for each row, the move from which its set may leave
	banned  []banEntry // columns that may not enter
}

type banEntry struct {
	column int32
	until  int
}

// patience is the number of moves without a better solution after which the search
// is kicked, and draws a new tenure: wide plateaus need long bans, steep slopes short.
const patience = 1000

// run returns the best sets that it saw in the table.
func (t *tabuSearch) run(ctx context.Context, moves int) []problem.Set {
	best, value, cost, last := t.held(nil), t.trueValue(), t.cost, 0
	if !t.feasible() {
		value = -1
	}
	t.drawTenure()
	for t.move = 1; t.move <= moves && value < t.ceiling && ctx.Err() == nil; t.move++ {
		t.liftBans()
		if t.move-last > patience {
			t.kick()
			t.drawTenure()
			last = t.move
		} else if !t.addBest() && !t.swapBest() {
			t.kick()
		}
		if t.adaptPenalties(); !t.feasible() {
			continue
		}
		if now := t.trueValue(); now > value || now == value && t.cost < cost {
			best, value, cost, last = t.held(best), now, t.cost, t.move
		}
	}
	return best
}

func (t *tabuSearch) drawTenure() { t.tenure = min(5<<t.rng.IntN(4), 1+len(t.sets)/4) }

func (t *tabuSearch) liftBans() {
	kept := t.banned[:0]
	for _, b := range t.banned {
		if b.until > t.move {
			kept = append(kept, b)
		} else {
			t.gain[b.column] += barred
		}
	}
	t.banned = kept
}

// change puts a column, or none, in a row, and forbids undoing that for a while.
func (t *tabuSearch) change(row int, in int32) {
	if out := t.rows[row].column; out != none {
		t.gain[out] -= barred
		t.banned = append(t.banned, banEntry{out, t.move + 2 + t.rng.IntN(t.tenure)})
	}
	t.replace(row, in)
	for len(t.settled) < len(t.rows) {
		t.settled = append(t.settled, 0)
	}
	t.settled[row] = t.move + 1 + t.rng.IntN(1+min(7, len(t.rows)/3))
}

func (t *tabuSearch) addBest() bool {
	n := t.affordable(t.budget - t.cost)
	if n == 0 {
		return false
	}
	row := t.emptyRow()
	if row < 0 {
		return false
	}
	gain := kernel.MaxSum(kernel.Best(), t.gain[:n], t.rows[row].shared)
	if gain > 0 {
		t.change(row, t.draw(row, n, gain))
	}
	return gain > 0
}

func (t *tabuSearch) swapBest() bool {
	best, bestRow, bestN, ties := int64(math.MinInt64), -1, 0, 0
	for i := range t.rows {
		row := &t.rows[i]
		if row.column == none || i < len(t.settled) && t.settled[i] > t.move {
			continue
		}
		n := t.affordable(t.budget - t.cost + t.costs[row.column])
		gain := kernel.MaxSum(kernel.Best(), t.gain[:n], row.shared)
		if gain <= 0 && row.loss < 0 { // It breaks a constraint, and is better dropped than swapped.
			gain, n = 0, 0
		} else if gain <= 0 && (t.constraints == nil || gain < -barred/2) {
			continue
		}
		delta := gain - row.loss
		if delta < best {
			continue
		}
		if delta > best {
			best, ties = delta, 0
		}
		if ties++; ties == 1 || t.rng.IntN(ties) == 0 {
			bestRow, bestN = i, n
		}
	}
	if bestRow >= 0 {
		t.change(bestRow, t.draw(bestRow, bestN, best+t.rows[bestRow].loss))
	}
	return bestRow >= 0
}

// draw returns one of the first n columns that would gain so much in the row, or none if n is 0.
func (t *tabuSearch) draw(row, n int, gain int64) int32 {
	if n == 0 {
		return none
	}
	gains, shared := t.gain[:n], t.rows[row].shared[:n]
	for c := t.rng.IntN(n); ; c = 0 {
		for ; c < n; c++ {
			if gains[c]+shared[c] == gain {
				return int32(c)
			}
		}
	}
}

// kick forces a random set in, and drops random sets to make room. Under a budget
// this is how several cheap sets give way to a dear one.
func (t *tabuSearch) kick() {
	if len(t.sets) == 0 {
		return
	}
	in := int32(t.rng.IntN(len(t.sets)))
	if t.gain[in] < -barred/2 {
		return
	}
	for t.cost+t.costs[in] > t.budget {
		if row := t.rng.IntN(len(t.rows)); t.rows[row].column != none {
			t.change(row, none)
		}
	}
	if row := t.emptyRow(); row >= 0 {
		t.change(row, in)
	}
}
