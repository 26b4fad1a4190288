package subset_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/subset"
)

var constructors = []subset.Constructor{
	subset.Greedy{}, subset.Randomized{}, subset.BigStep{}, subset.BigStep{P: 1}, subset.BigStep{P: 3}, subset.BestOfBigSteps{},
}

func TestAStepOfKIsOptimal(t *testing.T) {
	forProblems(t, 400, func(p subset.Problem, _ *rand.Rand) {
		if got, want := build(t, p, subset.BigStep{P: p.K}, 0, nil).Value(), optimum(p); got != want {
			t.Errorf("got %g, want %g", got, want)
		}
	})
}

func TestPruningChoosesWhatEnumerationDoes(t *testing.T) {
	forProblems(t, 1200, func(p subset.Problem, random *rand.Rand) {
		enumerated := p
		enumerated.Submodular = false
		for _, c := range constructors {
			for _, alpha := range []float64{0, 0.2, 1} {
				seed := random.Uint64()
				got, want := build(t, p, c, alpha, rng.Stream(seed, 0)), build(t, enumerated, c, alpha, rng.Stream(seed, 0))
				if !slices.Equal(got.Chosen(), want.Chosen()) || got.Value() != valueOf(p, got.Chosen()) {
					t.Errorf("%#v at %g: got %v, want %v", c, alpha, got.Chosen(), want.Chosen())
				}
			}
		}
	})
}

func TestPruningAsksForFewerGains(t *testing.T) {
	w := weights(60, true, rng.Stream(1, 0))
	asked := func(submodular bool) (n int) {
		p := subset.Problem{Items: len(w), K: 6, Submodular: submodular, New: func() subset.State { return &quadratic{w: w, asked: &n} }}
		build(t, p, subset.BigStep{P: 3}, 0, nil)
		return n
	}
	if pruned, enumerated := asked(true), asked(false); 10*pruned > enumerated {
		t.Errorf("pruning asks for %d gains, and enumeration for %d", pruned, enumerated)
	}
}

func TestAlphaGivesVariety(t *testing.T) {
	p := problemOf(weights(40, false, rng.Stream(1, 0)), 6)
	for _, c := range constructors[1:] {
		seen := map[string]bool{}
		for seed := range uint64(10) {
			seen[fmt.Sprint(build(t, p, c, 0.35, rng.Stream(seed, 0)).Chosen())] = true
		}
		if len(seen) < 8 {
			t.Errorf("%#v built only %d different answers in 10", c, len(seen))
		}
	}
	if own, plain := build(t, p, subset.BigStep{Alpha: new(0.0)}, 1, nil), build(t, p, subset.BigStep{}, 0, nil); !slices.Equal(own.Chosen(), plain.Chosen()) {
		t.Error("the suggested alpha overrode the constructor's own")
	}
}

func TestSwapEndsAtALocalOptimum(t *testing.T) {
	forProblems(t, 600, func(p subset.Problem, random *rand.Rand) {
		s := build(t, p, subset.Randomized{}, 1, random)
		before := s.Value()
		must(t, subset.Swap{Sideways: random.IntN(3)}.Improve(t.Context(), s, random))
		must(t, s.Check())
		if best := bestNear(p, s.Chosen(), 1); s.Value() != best || best < before {
			t.Errorf("went from %g to %g, with a neighbour of %g", before, s.Value(), best)
		}
	})
}

func TestSidewaysCrossesAPlateau(t *testing.T) {
	// Only the pair of 0 and 1 is worth anything.
	p := problemOf([][]float64{{0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}}, 2)
	for sideways, want := range []float64{0, 1} {
		s := subset.NewSolution(p)
		s.Assign([]int{2, 3})
		must(t, subset.Swap{Sideways: sideways}.Improve(t.Context(), s, rng.Stream(1, 0)))
		if s.Value() != want {
			t.Errorf("with %d rounds sideways, got %g, want %g", sideways, s.Value(), want)
		}
	}
}

// overstated promises a rise from every swap.
type overstated struct {
	quadratic
	calls int
}

func (o *overstated) SwapGains(_ int, gains []float64) {
	o.calls++
	for _, out := range o.chosen {
		gains[out] = 1
	}
}

func TestSwapUsesASwapperButDoesNotTrustIt(t *testing.T) {
	state := &overstated{quadratic: quadratic{w: weights(12, false, rng.Stream(1, 0))}}
	s := build(t, subset.Problem{Items: 12, K: 4, New: func() subset.State { return state }}, subset.Greedy{}, 0, nil)
	before := s.Value()
	must(t, subset.Swap{}.Improve(t.Context(), s, rng.Stream(1, 0)))
	if state.calls == 0 || s.Value() < before {
		t.Errorf("after %d calls of SwapGains, the value went from %g to %g", state.calls, before, s.Value())
	}
}
