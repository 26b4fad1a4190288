package framework

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/grasp/grasp/internal/rng"
)

// Anneal is simulated annealing, after Kirkpatrick, Gelatt and Vecchi. It makes a move that
// loses d with the chance exp(-d/T), while the temperature T falls evenly. From a row that is
// weighed at once it draws one move, or none, with those odds.
type Anneal struct {
	// Sweeps is how often it goes through all the moves. The default is 1,000.
	Sweeps int
	// Start and End are the temperatures, in units of the value. By default they are
	// set from the losses of the moves at a local optimum.
	Start, End float64

	cooler float64 // by how much to divide the default number of losing moves at the start
}

const defaultSweeps = defaultMoves // a move of tabu search also goes through all moves

// Improve leaves s at the best solution that it has seen, or at a local optimum above that.
func (a Anneal) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if !(a.Start >= 0 && a.End >= 0) || a.Start > 0 && a.End > a.Start || math.IsInf(a.Start+a.End, 1) {
		return fmt.Errorf("the temperature goes from %g to %g; it must fall, and stay above zero", a.Start, a.End)
	}
	if err := checkCount("sweeps", a.Sweeps); err != nil {
		return err
	}
	Descent{}.run(ctx, s, rng)
	if a.Start == 0 || a.End == 0 {
		start, end := temperatures(ctx, s, max(a.cooler, 1))
		a.Start = cmp.Or(a.Start, max(start, a.End))
		a.End = cmp.Or(a.End, min(end, a.Start))
	}
	w := annealing{walk: newWalk(s), noise: noise(), random: rng.Uint64()}
	for sweep, sweeps := 0, cmp.Or(a.Sweeps, defaultSweeps); sweep < sweeps && ctx.Err() == nil; sweep++ {
		temperature := a.Start + float64((a.End-a.Start)*float64(sweep))/float64(sweeps)
		for _, n := range s.moves {
			for i := 0; i < n.Rows && ctx.Err() == nil; i++ {
				if n.Delta != nil {
					w.tryEach(ctx, n, i, temperature)
				} else {
					w.drawOne(n, i, temperature)
				}
			}
		}
	}
	w.end()
	Descent{}.run(ctx, s, rng)
	return nil
}

func (Anneal) String() string { return "anneal" }

// An annealing is the walk of one. A logarithm would cost more than most deltas, so
// its noise comes from tables, at places that a linear congruential generator draws.
type annealing struct {
	*walk
	noise  *noiseTables
	random uint64
}

const noiseBits = 12 // 4,096 quantiles stay in the cache, and reach chances of 1 in 8,000

// noiseTables hold rising quantiles of two distributions.
type noiseTables struct{ exponential, gumbel [1 << noiseBits]float64 }

var noise = sync.OnceValue(func() *noiseTables {
	var t noiseTables
	for i := range t.gumbel {
		share := float64((float64(i) + 0.5) / (1 << noiseBits))
		t.exponential[i], t.gumbel[i] = -rng.Log(1-share), -rng.Log(-rng.Log(share))
	}
	return &t
})

// draw returns a place in a table. The constants are those of Knuth's MMIX.
func (w *annealing) draw() uint64 {
	w.random = w.random*6364136223846793005 + 1442695040888963407
	return w.random >> (64 - noiseBits)
}

// tryEach is the rule of Metropolis, for each move of a row in turn.
func (w *annealing) tryEach(ctx context.Context, n *Neighborhood, i int, temperature float64) {
	delta, sign, bearable := n.Delta, w.sign, &w.noise.exponential
	for j := range n.Columns {
		if rise := float64(sign * delta(i, j)); rise >= -temperature*bearable[w.draw()] {
			w.make(move{n, i, j, rise})
		}
		if j%askEvery == askEvery-1 && ctx.Err() != nil {
			return
		}
	}
}

// drawOne is the heat-bath rule: with Gumbel noise on each delta, and on staying put,
// the highest has just the odds that are wanted. Most moves could not win with any noise.
func (w *annealing) drawOne(n *Neighborhood, i int, temperature float64) {
	deltas, gumbel := n.Deltas(i), &w.noise.gumbel
	reach := float64(temperature * gumbel[len(gumbel)-1])
	drawn, top := noMove(), float64(temperature*gumbel[w.draw()])
	for j := nextAbove(deltas, 0, w.sign, top-reach); j < len(deltas); j = nextAbove(deltas, j+1, w.sign, top-reach) {
		rise := float64(w.sign * deltas[j])
		if noisy := rise + float64(temperature*gumbel[w.draw()]); noisy > top {
			drawn, top = move{n, i, j, rise}, noisy
		}
	}
	if drawn.exists() {
		w.make(drawn)
	}
}
