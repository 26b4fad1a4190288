package construct

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/problem"
)

// Randomized draws each set evenly from those whose gain per cost is at least
// max - alpha (max - min), among the sets that fit and add something. With alpha 0
// it is Grossman and Wool's greedy, which breaks ties at random.
type Randomized struct {
	// Alpha is from 0 to 1. If it is nil, the context suggests it: see [WithAlpha].
	Alpha *float64
	// Repeats is how many solutions to build, keeping the best. The default is the
	// published 20 when alpha is 0, and 1 otherwise.
	Repeats int
}

// Construct completes s.
func (r Randomized) Construct(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	alpha, err := chooseAlpha(ctx, r.Alpha)
	if err != nil {
		return err
	}
	repeats := r.Repeats
	switch {
	case repeats < 0:
		return fmt.Errorf("repeats is %d; it must be 1 or more", repeats)
	case repeats == 0 && alpha == 0:
		repeats = 20
	}
	keepBest(ctx, s, repeats, func(int) {
		complete(s, func() { drawSets(ctx, s, alpha, rng) })
	})
	return nil
}

func (Randomized) String() string { return "randomized" }

func drawSets(ctx context.Context, s *problem.Solution, alpha float64, rng *rand.Rand) {
	p := s.Problem()
	open := slices.AppendSeq(make([]problem.Set, 0, p.NumSets()), p.Sets())
	worths := make([]float64, len(open))
	constrained := p.NumConstraints() > 0
	var shortlist []problem.Set
	for ctx.Err() == nil {
		// Gains and slack only fall, so a set that drops out never returns.
		low, high, kept, slack := math.Inf(1), 0.0, 0, s.Slack()
		for _, set := range open {
			if gain, cost := s.Gain(set), p.Cost(set); gain > 0 && cost <= slack && (!constrained || s.Fits(set)) {
				worth := float64(gain) / float64(cost)
				if worth < low {
					low = worth
				}
				if worth > high {
					high = worth
				}
				open[kept], worths[kept] = set, worth
				kept++
			}
		}
		if open = open[:kept]; kept == 0 {
			return
		}
		least := high // Free sets are worth infinitely much, and go first.
		if alpha > 0 && !math.IsInf(high, 1) {
			least = min(high, low+float64((1-alpha)*(high-low)))
		}
		shortlist = shortlist[:0]
		for i, set := range open {
			if worths[i] >= least {
				shortlist = append(shortlist, set)
			}
		}
		s.Add(shortlist[rng.IntN(len(shortlist))])
	}
}
