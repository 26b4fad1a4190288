// Package construct holds the first phase of GRASP: constructors, which complete
// a partial solution.
//
// [Greedy], [Randomized], [BigStep] and [BestOfBigSteps] follow Drona Pratap
// Chandu, "Big Step Greedy Heuristic for Maximum Coverage Problem". Under a
// budget they rank sets by gain per cost, and start again from the best single
// set if that alone beats what they built. When the context ends they finish
// greedily, so the solution is always complete.
//
// They keep the problem's rules. Where quotas meet sets that may not be chosen together, even
// finding an answer is hard, and they may leave a [problem.Solution.Shortfall].
package construct

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/grasp/grasp/problem"
)

// A Constructor adds sets to a feasible, partial solution and leaves it feasible.
// It must be safe for concurrent use, draw random numbers from rng alone, return
// soon after ctx ends, and not keep s.
type Constructor interface {
	Construct(ctx context.Context, s *problem.Solution, rng *rand.Rand) error
}

// Func makes a function a [Constructor].
type Func func(ctx context.Context, s *problem.Solution, rng *rand.Rand) error

// Construct calls f.
func (f Func) Construct(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	return f(ctx, s, rng)
}

type alphaKey struct{}

// WithAlpha returns a context that suggests how far constructors should stray
// from their best choice: from 0, not at all, to 1. The GRASP loop suggests 0 in
// its first iteration and more in the later ones. The context carries it so that
// it also reaches a constructor that is wrapped in another.
func WithAlpha(ctx context.Context, alpha float64) context.Context {
	return context.WithValue(ctx, alphaKey{}, alpha)
}

// Alpha returns the alpha that the context suggests, or 0.
func Alpha(ctx context.Context) float64 {
	alpha, _ := ctx.Value(alphaKey{}).(float64)
	return alpha
}

// chooseAlpha returns a constructor's own alpha, or else the suggested one.
func chooseAlpha(ctx context.Context, own *float64) (float64, error) {
	alpha := Alpha(ctx)
	if own != nil {
		alpha = *own
	}
	if !(alpha >= 0 && alpha <= 1) {
		return 0, fmt.Errorf("alpha is %g; it must be from 0 to 1", alpha)
	}
	return alpha, nil
}
