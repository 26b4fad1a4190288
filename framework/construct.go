package framework

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
)

// A Constructor completes a partial solution. Alpha, from 0 to 1, suggests how far it
// should stray from its best choice: [Run] suggests 0 first, and more later.
//
// It must be safe for concurrent use, draw random numbers from rng alone, return soon
// after ctx ends, and not keep s.
type Constructor interface {
	Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error
}

// ConstructorFunc makes a function a [Constructor].
type ConstructorFunc func(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error

// Construct calls f.
func (f ConstructorFunc) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	return f(ctx, s, alpha, rng)
}

// Greedy takes the best item at each step, and of equal ones the first.
type Greedy struct{}

// Construct completes s.
func (Greedy) Construct(ctx context.Context, s *Solution, _ float64, _ *rand.Rand) error {
	newBuilder(s).finish(ctx)
	return nil
}

func (Greedy) String() string { return "greedy" }

// Randomized draws each item evenly from those whose gain is within alpha of the best,
// as a share of the way to the worst. With alpha 0 it is Grossman and Wool's greedy,
// which breaks ties at random.
type Randomized struct {
	// Alpha is from 0 to 1. If it is nil, the suggested one is used.
	Alpha *float64
	// Repeats is how many solutions to build, keeping the best. The default is the
	// published 20 when alpha is 0, and 1 otherwise.
	Repeats int
}

const publishedRepeats = 20

// Construct completes s.
func (r Randomized) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	alpha, err := alphaOf(r.Alpha, alpha)
	if err := cmp.Or(err, checkCount("repeats", r.Repeats)); err != nil {
		return err
	}
	if r.Repeats == 0 && alpha == 0 {
		r.Repeats = publishedRepeats
	}
	var list []candidate
	keepBest(ctx, s, r.Repeats, func(b *builder, _ int) {
		for b.room > 0 && ctx.Err() == nil {
			if list = b.shortlist(ctx, list[:0], alpha); len(list) == 0 {
				return
			}
			b.add(list[rng.IntN(len(list))].item)
		}
		b.finish(ctx)
	})
	return nil
}

func (Randomized) String() string { return "randomized" }

// shortlist returns GRASP's restricted candidate list, with rates for gains.
func (b *builder) shortlist(ctx context.Context, list []candidate, alpha float64) []candidate {
	low, high, complete := math.Inf(1), math.Inf(-1), b.state.Complete()
	for i, item := range b.open {
		if i%askEvery == 0 && len(list) > 0 && ctx.Err() != nil {
			break
		}
		if gain := b.gain(item); gain > 0 || !complete && !math.IsInf(gain, -1) {
			rate := b.rate(item, gain)
			list, low, high = append(list, candidate{item, rate}), min(low, rate), max(high, rate)
		}
	}
	least := high
	if alpha > 0 {
		least = min(high, low+float64((1-alpha)*(high-low)))
	}
	short := list[:0]
	for _, c := range list {
		if c.gain >= least {
			short = append(short, c)
		}
	}
	return short
}

// alphaOf returns a constructor's own alpha, or else the suggested one.
func alphaOf(own *float64, suggested float64) (float64, error) {
	alpha := *cmp.Or(own, &suggested)
	if !(alpha >= 0 && alpha <= 1) {
		return 0, fmt.Errorf("alpha is %g; it must be from 0 to 1", alpha)
	}
	return alpha, nil
}

// checkCount checks an option whose zero stands for its default.
func checkCount(name string, count int) error {
	if count < 0 {
		return fmt.Errorf("%s is %d; it must be 1 or more", name, count)
	}
	return nil
}

// keepBest runs attempt n times from the same start, and once at least, and leaves s
// at the first of the best results.
func keepBest(ctx context.Context, s *Solution, n int, attempt func(b *builder, i int)) {
	score := func() float64 {
		if !s.state.Complete() {
			return math.Inf(-1)
		}
		return s.score()
	}
	start := s.Items()
	attempt(newBuilder(s), 0)
	best, top := s.Items(), score()
	for i := 1; i < n && ctx.Err() == nil; i++ {
		s.Assign(start)
		if attempt(newBuilder(s), i); score() > top {
			best, top = s.Items(), score()
		}
	}
	s.Assign(best)
}
