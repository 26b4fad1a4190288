package construct

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

// BigStep takes, at each step, the P sets whose union adds the most; of equal
// combinations, the first when sets are compared in input order. P = 1 is
// [Greedy], and P = k finds the optimum. The step is an exact branch and bound.
//
// Under a budget a step spends what greedy's next P sets would cost, on the best
// combination of up to P sets. Of equal ones it takes the cheapest, then the one
// with the fewest sets, then the first.
//
// That is the published algorithm, which alpha 0 gives. With a higher alpha the
// elements' weights are perturbed, and ties fall at random. In plain GRASP the weights
// also learn from the run's earlier answers. Such a step has at most 16 sets, and is the
// best that a search of limited length finds among the most promising sets.
type BigStep struct {
	// P is the number of sets in a step. The default is 6, but at alpha 0, where
	// steps are exact, it is from 1 to 3 and suits the problem's size.
	P int
	// Alpha, from 0 to 1, is how far the weights are moved. If it is nil, the context
	// suggests it: see [WithAlpha].
	Alpha *float64
}

// defaultRandomizedStep is where larger steps stop building better solutions, as their
// search is of limited length.
const defaultRandomizedStep = 6

// Construct completes s.
func (b BigStep) Construct(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	alpha, err := chooseAlpha(ctx, b.Alpha)
	if err != nil {
		return err
	}
	if b.P < 0 {
		return fmt.Errorf("p is %d; it must be 1 or more", b.P)
	}
	size := cmp.Or(b.P, defaultRandomizedStep)
	if alpha == 0 {
		size = cmp.Or(b.P, defaultExactStep(s.Problem()))
	}
	complete(s, func() { takeSteps(ctx, s, size, alpha, rng) })
	return nil
}

func (BigStep) String() string { return "bigstep" }

// defaultExactStep returns the largest p whose steps stay cheap beside a local search,
// even where the bounds prune little.
func defaultExactStep(p *problem.Problem) int {
	switch sets, memberships := int64(p.NumSets()), int64(p.NumMemberships()); {
	case sets*sets <= 1e9/(memberships+1):
		return 3
	case sets*memberships <= 1e9:
		return 2
	default:
		return 1
	}
}

func takeSteps(ctx context.Context, s *problem.Solution, size int, alpha float64, rng *rand.Rand) {
	if alpha == 0 {
		step.Published(ctx, s, size)
	} else if ctx.Err() == nil {
		step.Randomized(ctx, s, size, step.Weights(ctx, s.Problem(), alpha, rng), rng)
	}
}
