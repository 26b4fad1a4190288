package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/problem"
)

// Anneal is simulated annealing. It draws a set, mostly one that overlaps a chosen
// one, lets it replace the set that it best stands in for, and
// accepts a loss with a chance that falls as the search cools. It suits maps and
// graphs, where many sets are chosen and each overlaps few of them.
// On its way it may miss floors, at prices that it adapts, so it can also mend them.
type Anneal struct {
	// Moves is the number of moves to try. The default suits the problem's size.
	Moves int
}

// The temperature starts at a tenth of a weak set's loss. Most of the stages cool it
// slowly, to a seventh of that, which is where solutions take their shape; the last
// few quench it.
const (
	hottest              = 0.1
	slowStages, slowly   = 56, 0.965
	quickStages, quickly = 8, 0.75
	stages               = slowStages + quickStages
)

// Improve leaves s at the best solution that the search passed.
func (a Anneal) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	moves, err := length(a.Moves, effort.AnnealMoves(s, effort.Default))
	if err != nil {
		return err
	}
	newDescent(s).addWhatFits(ctx)
	if finished(ctx, s) || len(movable(s)) == 0 {
		return nil
	}
	w := newWalk(s, rng)
	temperature := hottest * float64(w.typicalLoss())
	for stage := range stages {
		if stage < slowStages {
			temperature *= slowly
		} else {
			temperature *= quickly
		}
		for move := stage; move < moves && w.best.Value < w.p.Coverable(); move += stages {
			if move%(256*stages) == stage && ctx.Err() != nil {
				break
			}
			w.try(temperature)
		}
	}
	s.Assign(w.best.Sets())
	return nil
}

func (Anneal) String() string { return "anneal" }
