package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/internal/solver/weighting"
	"github.com/grasp/grasp/problem"
)

// Weighting steers by penalties that grow on the elements left uncovered, until
// covering them is worth uncovering others. It suits problems where all, or nearly
// all, can be covered.
type Weighting struct {
	// Moves is the length of the search. The default suits the problem's size.
	Moves int
}

// fastPenalties soon outweigh the weights, which suits highly regular problems. They get half
// the moves there, and a few elsewhere.
var fastPenalties = weighting.Rule{Move: weighting.AddFirst, Inertia: 1, Raises: 16, Looks: 256}

// Improve leaves s at the best solution that the search passed.
func (w Weighting) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	slow := weighting.RuleFor(s)
	moves, err := length(w.Moves, effort.WeightingMoves(s.Problem(), s.Chosen(), slow, effort.Default))
	if err != nil {
		return err
	}
	fast := moves / 32
	if regular(s.Problem()) {
		fast = moves / 2
	}
	weigh(ctx, s, fastPenalties, fast, rng)
	weigh(ctx, s, slow, moves-fast, rng)
	return nil
}

func (Weighting) String() string { return "weighting" }

func weigh(ctx context.Context, s *problem.Solution, rule weighting.Rule, moves int, rng *rand.Rand) {
	if !finished(ctx, s) {
		g := weighting.New(s.Problem(), movable(s), rule, nil, rng)
		g.Maximize(ctx, moves, rng)
		s.Assign(append(g.Best(), s.Problem().Included()...))
	}
}

// regular reports whether the largest set is at most a quarter above the mean.
func regular(p *problem.Problem) bool {
	var largest int64
	for set := range p.Sets() {
		largest = max(largest, int64(len(p.Members(set))))
	}
	return 4*largest*int64(p.NumSets()) <= 5*int64(p.NumMemberships())
}
