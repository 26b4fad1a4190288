package subset

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/framework"
)

// A Constructor completes a partial solution, under the contract of [framework.Constructor].
type Constructor interface {
	Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error
}

// ConstructorFunc makes a function a [Constructor].
type ConstructorFunc func(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error

// Construct calls f.
func (f ConstructorFunc) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	return f(ctx, s, alpha, rng)
}

// A LocalSearch improves a complete solution, under the contract of [framework.LocalSearch].
type LocalSearch interface {
	Improve(ctx context.Context, s *Solution, rng *rand.Rand) error
}

// LocalSearchFunc makes a function a [LocalSearch].
type LocalSearchFunc func(ctx context.Context, s *Solution, rng *rand.Rand) error

// Improve calls f.
func (f LocalSearchFunc) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	return f(ctx, s, rng)
}

// Greedy is [framework.Greedy].
type Greedy framework.Greedy

// Construct completes s.
func (g Greedy) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	return framework.Greedy(g).Construct(ctx, s.General(), alpha, rng)
}

func (g Greedy) String() string { return framework.Greedy(g).String() }

// Randomized is [framework.Randomized].
type Randomized framework.Randomized

// Construct completes s.
func (r Randomized) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	return framework.Randomized(r).Construct(ctx, s.General(), alpha, rng)
}

func (r Randomized) String() string { return framework.Randomized(r).String() }

// BigStep is [framework.BigStep]. With P = K it finds the optimum.
type BigStep framework.BigStep

// Construct completes s.
func (b BigStep) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	return framework.BigStep(b).Construct(ctx, s.General(), alpha, rng)
}

func (b BigStep) String() string { return framework.BigStep(b).String() }

// BestOfBigSteps is [framework.BestOfBigSteps].
type BestOfBigSteps framework.BestOfBigSteps

// Construct completes s.
func (b BestOfBigSteps) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	return framework.BestOfBigSteps(b).Construct(ctx, s.General(), alpha, rng)
}

func (b BestOfBigSteps) String() string { return framework.BestOfBigSteps(b).String() }

// None leaves the constructor's answer as it is.
type None struct{}

// Improve does nothing.
func (None) Improve(context.Context, *Solution, *rand.Rand) error { return nil }

func (None) String() string { return framework.None{}.String() }

// Swap is [framework.Descent]: it exchanges a chosen item for an unchosen one, until no such
// swap improves the value. Where the size is free, it also adds and drops single items.
type Swap struct {
	// Sideways is for how many rounds after an improvement it also makes swaps that
	// leave the value as it is, to find a way off a plateau. The default is none.
	Sideways int
}

// Improve takes s to a local optimum.
func (w Swap) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	return framework.Descent{Sideways: w.Sideways}.Improve(ctx, s.General(), rng)
}

func (Swap) String() string { return "swap" }
