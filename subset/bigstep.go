package subset

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/grasp/grasp/internal/rng"
)

// BigStep takes, at each step, the P items that together add the most, and of equal
// combinations the first. P = 1 is [Greedy], and P = K finds the optimum. It follows
// Drona Pratap Chandu, "Big Step Greedy Heuristic for Maximum Coverage Problem".
//
// Under [Problem.AtMost] a step has up to P items, and leaves out those that add nothing.
type BigStep struct {
	// P is the number of items in a step. The default is 2, or 1 if a sample has too many pairs.
	P int
	// Alpha is from 0 to 1. Each step is exact among a random sample of the n unchosen
	// items, of size n^(1-alpha). If it is nil, the suggested one is used.
	Alpha *float64
}

// The largest samples for which the default step is a pair. Enumeration then asks for
// 5,000 gains a step. Pruning seldom fails but in the first steps, so it can take more.
const pairsEnumerated, pairsPruned = 100, 200

// Construct completes s.
func (b BigStep) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	alpha, err := settings(alpha, b.Alpha, "p", b.P)
	if err != nil {
		return err
	}
	if n := sampleSize(s.p.Items, alpha); b.P == 0 && (n <= pairsEnumerated || s.p.Submodular && n <= pairsPruned) {
		b.P = 2
	}
	takeSteps(ctx, s, max(b.P, 1), alpha, rng)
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
	alpha, err := settings(alpha, b.Alpha, "max", b.Max)
	if err != nil {
		return err
	}
	keepBest(ctx, s, min(cmp.Or(b.Max, publishedMax), s.Room()), func(i int) { takeSteps(ctx, s, i+1, alpha, rng) })
	return nil
}

func (BestOfBigSteps) String() string { return "best-of-bigsteps" }

// takeSteps completes s. It ends greedily if ctx ends, or a sample has nothing to add.
func takeSteps(ctx context.Context, s *Solution, size int, alpha float64, rng *rand.Rand) {
	candidates := func() []int { return sample(s.Unchosen(), alpha, size, rng) }
	if size == 1 {
		fill(s, candidates)
	}
	for known := newCeilings(s); size > 1 && s.Room() > 0 && ctx.Err() == nil; {
		step := bestStep(ctx, s, candidates(), min(size, s.Room()), known)
		if ctx.Err() != nil || !s.wants(step.gain) {
			break
		}
		for i, item := range step.items {
			if s.wants(s.Gain(item)) || jointGain(s, step.items[i:]) > jointGain(s, step.items[i+1:]) {
				s.Add(item)
			}
		}
	}
	fill(s, s.Unchosen)
}

// sampleSize returns n^(1-alpha), rounded up, in the same way on every CPU. A fixed
// share would give little variety among many items, as a like one would stand in.
func sampleSize(n int, alpha float64) int {
	return sort.Search(n, func(size int) bool {
		return size > 0 && rng.Log(float64(size)) >= (1-alpha)*rng.Log(float64(n))
	})
}

// sample draws the candidates of a step, so many at least, and returns them ascending.
func sample(items []int, alpha float64, least int, random *rand.Rand) []int {
	if alpha == 0 {
		return items
	}
	size := min(max(sampleSize(len(items), alpha), least), len(items))
	for i := range size {
		j := i + random.IntN(len(items)-i)
		items[i], items[j] = items[j], items[i]
	}
	slices.Sort(items[:size])
	return items[:size]
}

// jointGain returns what some unchosen items would add together.
func jointGain(s *Solution, items []int) (gain float64) {
	for _, item := range items {
		gain += s.Gain(item)
		s.Add(item)
	}
	for _, item := range items {
		s.Remove(item)
	}
	return gain
}
