package subset_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/subset"
)

// coverage counts from the problem alone. Its items are the sets that are neither
// included nor excluded.
type coverage struct {
	p            *problem.Problem
	sets, chosen []problem.Set
}

func (c *coverage) Value() float64 { return float64(testkit.Value(c.p, c.chosen...)) }
func (c *coverage) Add(item int)   { c.chosen = append(c.chosen, c.sets[item]) }

func (c *coverage) Gain(item int) float64 {
	return float64(testkit.Value(c.p, append(c.chosen, c.sets[item])...)) - c.Value()
}

func (c *coverage) Remove(item int) {
	c.chosen = slices.DeleteFunc(c.chosen, func(set problem.Set) bool { return set == c.sets[item] })
}

func TestChoosesTheSameSetsAsCoverage(t *testing.T) {
	compared := 0
	check := func(p *problem.Problem, random *rand.Rand) {
		k, bySets := p.Limit().K()
		if !bySets {
			return
		}
		compared++
		free := slices.DeleteFunc(slices.Collect(p.Sets()), func(set problem.Set) bool { return p.IsIncluded(set) || p.IsExcluded(set) })
		twin := subset.Problem{Items: len(free), K: k - len(p.Included()), AtMost: true, New: func() subset.State {
			return &coverage{p, free, slices.Clone(p.Included())}
		}}
		for _, pair := range []struct {
			fast  construct.Constructor
			plain subset.Constructor
		}{
			{construct.Greedy{}, subset.Greedy{}},
			{construct.Randomized{}, subset.Randomized{}},
			{construct.BigStep{P: 1}, subset.BigStep{P: 1}},
			{construct.BigStep{P: 2}, subset.BigStep{P: 2}},
			{construct.BigStep{P: 3}, subset.BigStep{P: 3}},
			{construct.BigStep{P: 4}, subset.BigStep{P: 4}},
			{construct.BestOfBigSteps{}, subset.BestOfBigSteps{}},
		} {
			s, seed := problem.NewSolution(p), random.Uint64()
			must(t, pair.fast.Construct(construct.WithAlpha(t.Context(), 0), s, rng.Stream(seed, 0)))
			want := slices.Sorted(slices.Values(s.Chosen()))
			for _, twin.Submodular = range []bool{false, true} {
				got := slices.Clone(p.Included())
				for _, item := range build(t, twin, pair.plain, 0, rng.Stream(seed, 0)).Chosen() {
					got = append(got, free[item])
				}
				if slices.Sort(got); !slices.Equal(got, want) {
					t.Errorf("%#v, pruning %t: chose %v, but coverage chose %v", pair.plain, twin.Submodular, got, want)
				}
			}
		}
	}
	testkit.Problems(t, 400, 14, check)
	check(testkit.Random(t, problem.Random{Elements: 100, Sets: 25, MeanSize: 10}, 9, 1), rng.Stream(1, 1))
	if compared < 100 {
		t.Errorf("only %d problems were compared", compared)
	}
}
