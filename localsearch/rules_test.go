package localsearch_test

import (
	"math/rand/v2"
	"testing"

	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

func TestNoSearchLosesValueOrBreaksARule(t *testing.T) {
	searches := []localsearch.LocalSearch{
		localsearch.Swap{}, localsearch.Tabu{Moves: 200}, localsearch.Anneal{Moves: 300},
		localsearch.Weighting{Moves: 100}, localsearch.Exchange{Moves: 10},
	}
	testkit.RuledProblems(t, 500, 24, func(p *problem.Problem, random *rand.Rand) {
		start := testkit.AtRandom(p, random)
		if step.MeetQuotas(start); start.Shortfall() > 0 {
			return
		}
		for _, search := range searches {
			s := start.Clone()
			if err := search.Improve(t.Context(), s, random); err != nil || !testkit.Feasible(p, s.Chosen()...) || s.Value() < start.Value() {
				t.Fatalf("%v went from %v, worth %d, to %v, worth %d; error %v", search, start.Chosen(), start.Value(), s.Chosen(), s.Value(), err)
			}
		}
	})
}

func TestSwapMissesNoAllowedSwap(t *testing.T) {
	testkit.RuledProblems(t, 500, 24, func(p *problem.Problem, random *rand.Rand) {
		s := testkit.AtRandom(p, random)
		if step.MeetQuotas(s); s.Shortfall() > 0 {
			return
		}
		if err := (localsearch.Swap{}).Improve(t.Context(), s, random); err != nil {
			t.Fatal(err)
		}
		for in := range p.Sets() {
			for _, out := range s.Chosen() {
				if s.CanSwap(out, in) && s.SwapDelta(out, in) > 0 || s.Fits(in) && s.Gain(in) > 0 {
					t.Fatalf("%v would gain by %d, with or without %d", s.Chosen(), in, out)
				}
			}
		}
	})
}

func TestTabuFindsItsWayToTheQuotas(t *testing.T) {
	testkit.RuledProblems(t, 300, 12, func(p *problem.Problem, random *rand.Rand) {
		s := testkit.AtRandom(p, random)
		if s.Shortfall() == 0 || testkit.Optimum(p) < 0 {
			return
		}
		if err := (localsearch.Tabu{Moves: 3000}).Improve(t.Context(), s, random); err != nil || !testkit.Feasible(p, s.Chosen()...) {
			t.Fatalf("it ended at %v; error %v", s.Chosen(), err)
		}
	})
}
