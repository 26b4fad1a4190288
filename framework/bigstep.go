package framework

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

// BigStep takes, at each step, the P items that together add the most, and of equal
// combinations the first. P = 1 is [Greedy], and one step of all the items finds the optimum.
// It follows Drona Pratap Chandu, "Big Step Greedy Heuristic for Maximum Coverage Problem".
//
// A step that leaves the solution complete may have fewer items, and leaves out those that
// add nothing. With [Problem.Costs], it takes the P items that add the most for their cost.
type BigStep struct {
	// P is the number of items in a step. The default is 2, or 1 if a sample has too many pairs.
	P int
	// Alpha is from 0 to 1. Each step is exact among a random sample of the n items
	// that are left, of size n^(1-alpha). If it is nil, the suggested one is used.
	Alpha *float64
}

// The largest samples for which the default step is a pair. Enumeration then asks for
// 5,000 gains a step. Pruning seldom fails but in the first steps, so it can take more.
const pairsEnumerated, pairsPruned = 100, 200

// Construct completes s.
func (b BigStep) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	alpha, err := alphaOf(b.Alpha, alpha)
	if err := cmp.Or(err, checkCount("p", b.P)); err != nil {
		return err
	}
	if n := sampleSize(s.p.Items, alpha); b.P == 0 && (n <= pairsEnumerated || s.p.prunes() && n <= pairsPruned) {
		b.P = 2
	}
	newBuilder(s).takeSteps(ctx, max(b.P, 1), alpha, rng)
	return nil
}

func (BigStep) String() string { return "bigstep" }

// BestOfBigSteps runs [BigStep] for P = 1 to Max. A later result replaces an earlier
// one only if it is strictly better.
type BestOfBigSteps struct {
	// Max is the largest step. The default is the published 4.
	Max int
	// Alpha is as in [BigStep].
	Alpha *float64
}

const publishedMax = 4

// Construct completes s.
func (b BestOfBigSteps) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	alpha, err := alphaOf(b.Alpha, alpha)
	if err := cmp.Or(err, checkCount("max", b.Max)); err != nil {
		return err
	}
	sizes := min(cmp.Or(b.Max, publishedMax), s.p.most()-s.size())
	keepBest(ctx, s, sizes, func(b *builder, i int) { b.takeSteps(ctx, i+1, alpha, rng) })
	return nil
}

func (BestOfBigSteps) String() string { return "best-of-bigsteps" }

// takeSteps completes the solution. Where a sample has nothing to add, greedy takes a step.
func (b *builder) takeSteps(ctx context.Context, size int, alpha float64, rng *rand.Rand) {
	steps := stepper{builder: b}
	for b.room > 0 && ctx.Err() == nil {
		var added bool
		if items := b.sample(alpha, size, rng); size == 1 {
			added = b.addBest(ctx, items)
		} else if step := steps.bestStep(ctx, items, min(size, b.room)); ctx.Err() == nil {
			added = b.addStep(step)
		}
		if !added && ctx.Err() == nil && !b.addBestOfAll(ctx) && ctx.Err() == nil {
			return
		}
	}
	b.finish(ctx)
}

// addStep adds the items of a step that are of use, and reports whether any were.
func (b *builder) addStep(step combination) bool {
	if !b.wants(step.gain) {
		return false
	}
	room := b.room
	for i, item := range step.items {
		if b.p.Ordered || b.wants(b.gain(item)) || b.jointGain(step.items[i:]) > b.jointGain(step.items[i+1:]) {
			b.add(item)
		}
	}
	return b.room < room
}

// jointGain returns what some items would add together.
func (b *builder) jointGain(items []int) (gain float64) {
	for _, item := range items {
		gain += b.gain(item)
		b.state.Add(item)
	}
	for _, item := range slices.Backward(items) {
		b.state.Remove(item)
	}
	return gain
}
