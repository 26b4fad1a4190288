package search

import (
	"math/rand/v2"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func TestDifferencesAreIndependentAndCrossoverNeverLoses(t *testing.T) {
	testkit.Problems(t, 1000, 20, func(p *problem.Problem, random *rand.Rand) {
		s, other := testkit.AtRandom(p, random), testkit.AtRandom(p, random)
		mixed, value := s.Clone(), s.Value()
		for _, d := range differences(s, other.Chosen()) {
			if random.IntN(2) == 0 {
				flip(mixed, d.sets)
				value += d.value
			}
		}
		if got := testkit.Value(p, mixed.Chosen()...); got != value {
			t.Errorf("the differences add up to %d, but cover %d", value, got)
		}
		before := s.Value()
		if Crossover(s, other.Chosen()); s.Value() < before || !testkit.Feasible(p, s.Chosen()...) {
			t.Errorf("went from %d to %d with %v", before, s.Value(), s.Chosen())
		}
	})
}

func TestCrossoverBeatsBothParentsOnASparseProblem(t *testing.T) {
	p, random := testkit.Grid(t, 40, problem.AtMost(60)), rng.Stream(1, 0)
	s, other := testkit.AtRandom(p, random), testkit.AtRandom(p, random)
	best := max(s.Value(), other.Value())
	if Crossover(s, other.Chosen()); s.Value() <= best || s.Check() != nil {
		t.Errorf("got %d from parents of up to %d: %v", s.Value(), best, s.Check())
	}
}
