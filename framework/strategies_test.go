package framework_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/strategytest"
	"github.com/grasp/grasp/subset"
)

var searches = []framework.LocalSearch{
	framework.Descent{}, framework.Descent{Sideways: 2}, framework.Descent{Best: true}, framework.Descent{Best: true, Sideways: 2},
	framework.VND{}, framework.Iterated{Rounds: 6}, framework.Tabu{Moves: 10}, framework.Anneal{Sweeps: 10}, framework.Auto{Sweeps: 4},
	framework.Chain{framework.Within{Search: framework.Tabu{Moves: 5, Tenure: 2}, Neighborhoods: []string{"a"}}, framework.Descent{}},
	framework.VND{Searches: []framework.LocalSearch{framework.Descent{}, framework.Iterated{Search: framework.None{}, Rounds: 3, Kick: 1}}},
}

func TestContracts(t *testing.T) {
	forModels(t, 6, func(m *model, _ *rand.Rand) {
		noError(t, strategytest.TestProblem(m.Problem))
		for _, c := range []framework.Constructor{framework.Greedy{}, framework.Randomized{}, framework.BigStep{}, framework.BestOfBigSteps{}} {
			noError(t, strategytest.TestFrameworkConstructor(c, m.Problem))
		}
		for _, search := range searches {
			noError(t, strategytest.TestFrameworkSearch(search, m.Problem))
		}
	})
}

func built(t *testing.T, p framework.Problem, c framework.Constructor, alpha float64, random *rand.Rand) *framework.Solution {
	t.Helper()
	s := framework.NewSolution(p)
	noError(t, c.Construct(t.Context(), s, alpha, random))
	noError(t, s.Check())
	return s
}

func TestEverySearchEndsAtALocalOptimum(t *testing.T) {
	forModels(t, 60, func(m *model, random *rand.Rand) {
		for _, search := range searches {
			s := built(t, m.Problem, framework.Randomized{}, 1, random)
			before := s.Value()
			noError(t, search.Improve(t.Context(), s, random))
			if better := m.betterNeighbour(s.Items()); better != nil || m.Better(before, s.Value()) {
				t.Errorf("%#v went from %g to %g at %v, beside %v", search, before, s.Value(), s.Items(), better)
			}
		}
	})
}

func TestSearchesLeaveLocalOptima(t *testing.T) {
	for _, search := range []framework.LocalSearch{framework.Iterated{Rounds: 40}, framework.Tabu{Moves: 60}, framework.Anneal{Sweeps: 100}} {
		stuck, freed := 0, 0
		forModels(t, 150, func(m *model, random *rand.Rand) {
			s, best := built(t, m.Problem, framework.Randomized{}, 1, random), m.optimum(nil)
			if noError(t, framework.Descent{}.Improve(t.Context(), s, random)); s.Value() != best {
				stuck++
				if noError(t, search.Improve(t.Context(), s, random)); s.Value() == best {
					freed++
				}
			}
		})
		if stuck < 10 || 3*freed < 2*stuck {
			t.Errorf("%v reached the optimum from %d of %d local optima", search, freed, stuck)
		}
	}
}

func TestOneStepOfAllItemsIsOptimal(t *testing.T) {
	forModels(t, 120, func(m *model, _ *rand.Rand) {
		p := m.Problem
		p.Costs = nil // A step would go for the most gain for cost.
		if got, want := built(t, p, framework.BigStep{P: m.Items}, 0, nil).Value(), m.optimum(nil); got != want {
			t.Errorf("got %g, want %g", got, want)
		}
	})
}

// sum is a subset's state that allocates nothing.
type sum struct {
	worth []float64
	value float64
}

func (s *sum) Value() float64        { return s.value }
func (s *sum) Gain(item int) float64 { return s.worth[item] }
func (s *sum) Add(item int)          { s.value += s.worth[item] }
func (s *sum) Remove(item int)       { s.value -= s.worth[item] }

func knapsack(worth, costs []float64, budget float64) framework.Problem {
	return subset.Problem{Items: len(worth), Costs: costs, Budget: budget, New: func() subset.State { return &sum{worth: worth} }}.General()
}

func TestConstructorsRankByGainForCost(t *testing.T) {
	p := knapsack([]float64{10, 7, 6, 1}, []float64{4, 2, 2, 0}, 4)
	for _, c := range []framework.Constructor{framework.Greedy{}, framework.Randomized{}, framework.BigStep{}} {
		if got := built(t, p, c, 0, rng.Stream(1, 0)).Items(); !slices.Equal(got, []int{1, 2, 3}) {
			t.Errorf("%v chose %v", c, got)
		}
	}
}

func TestMovesAllocateNothing(t *testing.T) {
	random := rng.Stream(1, 0)
	worth, costs := make([]float64, 30), make([]float64, 30)
	for item := range worth {
		worth[item], costs[item] = 1+random.Float64(), 1+random.Float64()
	}
	s := built(t, knapsack(worth, costs, 15), framework.Greedy{}, 0, nil)
	allocations := func(search framework.LocalSearch) float64 {
		return testing.AllocsPerRun(3, func() { noError(t, search.Improve(context.Background(), s, random)) })
	}
	for _, pair := range [][2]framework.LocalSearch{
		{framework.Tabu{Moves: 10}, framework.Tabu{Moves: 1000}},
		{framework.Anneal{Sweeps: 10, Start: 1, End: 0.1}, framework.Anneal{Sweeps: 1000, Start: 1, End: 0.1}},
	} {
		if few, many := allocations(pair[0]), allocations(pair[1]); many > few {
			t.Errorf("%v allocates %g times in a short run, and %g in a long one", pair[0], few, many)
		}
	}
}

// Scaling by a power of two is exact, so searches that follow the scale make the same moves.
func TestDefaultsFollowTheScale(t *testing.T) {
	forModels(t, 12, func(m *model, _ *rand.Rand) {
		config, value := framework.Config{Iterations: 6, LocalSearch: framework.Anneal{Sweeps: 2}}, m.value
		want, err := framework.Run(t.Context(), m.Problem, config)
		noError(t, err)
		for _, scale := range []float64{0x1p-40, 0x1p40} {
			m.value = func(items []int) float64 { return scale * value(items) }
			if got, err := framework.Run(t.Context(), m.Problem, config); err != nil || got.MeanImproved != scale*want.MeanImproved {
				t.Errorf("at a scale of %g got %+v and %v, want %+v", scale, got, err, want)
			}
		}
	})
}
