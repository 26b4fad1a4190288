package localsearch

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func TestExchangeStaysFeasibleAndMostlyFindsSmallOptima(t *testing.T) {
	const problems = 200
	for _, search := range []Exchange{{Moves: 100}, {Drop: 3, P: 2, Moves: 100}, {Drop: 1000, P: 1000, Moves: 100}} {
		missed := 0
		testkit.Problems(t, problems, 12, func(p *problem.Problem, random *rand.Rand) {
			s := anyStart(p, random)
			before := s.Value()
			if err := search.Improve(t.Context(), s, random); err != nil || !testkit.Feasible(p, s.Chosen()...) || s.Value() < before {
				t.Errorf("%#v went from %d to %d with %v: %v", search, before, s.Value(), s.Chosen(), err)
			}
			if s.Value() < testkit.Optimum(p) {
				missed++
			}
		})
		if missed > problems/20 {
			t.Errorf("%#v missed the optimum of %d problems in %d", search, missed, problems)
		}
	}
}

func TestExchangeGoesOnWhereSwapStops(t *testing.T) {
	better := 0
	for seed := range uint64(10) {
		p, random := testkit.Random(t, problem.Random{Elements: 500, Sets: 300, MeanSize: 20}, 20, seed), rng.Stream(seed, 0)
		s := anyStart(p, random)
		_ = Swap{}.Improve(t.Context(), s, random)
		before := s.Value()
		if _ = (Exchange{Moves: 200}).Improve(t.Context(), s, random); s.Value() > before {
			better++
		}
	}
	if better < 7 {
		t.Errorf("it improved %d local optima of 10", better)
	}
}

func TestExchangeRefusesBadOptionsAndHeedsItsContext(t *testing.T) {
	p, random := testkit.Random(t, problem.Random{Elements: 300, Sets: 100, MeanSize: 20}, 10, 1), rng.Stream(1, 0)
	s := anyStart(p, random)
	for _, search := range []Exchange{{Drop: -1}, {P: -1}, {Moves: -1}} {
		if search.Improve(t.Context(), s, random) == nil {
			t.Errorf("%#v was accepted", search)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	before := s.Value()
	if err := (Exchange{Moves: 1 << 30}).Improve(ended, s, random); err != nil || s.Value() != before {
		t.Errorf("went from %d to %d: %v", before, s.Value(), err)
	}
}

// BenchmarkExchange shows how little the time of a move grows with the number of sets.
func BenchmarkExchange(b *testing.B) {
	for _, n := range []int{2_000, 200_000} {
		b.Run(fmt.Sprint(n, " sets"), func(b *testing.B) {
			s := problem.NewSolution(testkit.Random(b, problem.Random{Elements: n, Sets: n, MeanSize: 10}, n/20, 1))
			step.Fill(s)
			b.ResetTimer()
			_ = Exchange{Moves: b.N}.Improve(b.Context(), s, rng.Stream(1, 0))
		})
	}
}
