package strategytest

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

func TestBuiltInStrategies(t *testing.T) {
	for _, c := range []construct.Constructor{
		construct.Greedy{}, construct.Randomized{}, construct.Randomized{Alpha: new(0.5), Repeats: 3},
		construct.BigStep{}, construct.BigStep{P: 4}, construct.BestOfBigSteps{},
	} {
		if err := TestConstructor(c); err != nil {
			t.Error(err)
		}
	}
	for _, l := range []localsearch.LocalSearch{
		localsearch.None{}, localsearch.Swap{}, localsearch.Swap{Best: true},
		localsearch.Tabu{Moves: 200}, localsearch.Anneal{Moves: 2000}, localsearch.Weighting{Moves: 200},
		localsearch.Exchange{Moves: 50}, localsearch.Exchange{Drop: 3, P: 2, Moves: 50},
		localsearch.Chain(localsearch.Swap{}, localsearch.Tabu{Moves: 50}),
		localsearch.VND{Searches: []localsearch.LocalSearch{localsearch.Swap{}, localsearch.Exchange{Moves: 20}}},
		localsearch.Iterated{Rounds: 20}, localsearch.Iterated{Search: localsearch.None{}, Kick: 9},
	} {
		if err := TestLocalSearch(l); err != nil {
			t.Error(err)
		}
	}
	// Auto is the others in turn, each at its full length, so one problem must do.
	if err := TestLocalSearch(localsearch.Auto{}, testkit.Random(t, problem.Random{Elements: 30, Sets: 12, MeanSize: 5}, 3, 1)); err != nil {
		t.Error(err)
	}
}

// doing makes a strategy of what it does to a solution.
func doing(f func(s *problem.Solution)) func(context.Context, *problem.Solution, *rand.Rand) error {
	return func(_ context.Context, s *problem.Solution, _ *rand.Rand) error {
		f(s)
		return nil
	}
}

func expect(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestBrokenLocalSearches(t *testing.T) {
	var kept *problem.Solution
	for want, l := range map[string]localsearch.Func{
		"out of memory": func(context.Context, *problem.Solution, *rand.Rand) error { return errors.New("out of memory") },
		"panic":         doing(func(s *problem.Solution) { _ = s.Chosen()[0] }),
		"infeasible": doing(func(s *problem.Solution) {
			s.Assign(slices.Collect(s.Problem().Sets()))
		}),
		"with a context that has ended": func(ctx context.Context, s *problem.Solution, _ *rand.Rand) error {
			if ctx.Err() != nil { // as if it had been cut short between two moves
				s.Assign(slices.Collect(s.Problem().Sets()))
			}
			return nil
		},
		"lowered the value":      doing((*problem.Solution).Reset),
		"belongs to the problem": doing(func(s *problem.Solution) { s.Problem().SetsByCost()[0] = 1 }),
		"that Chosen returns":    doing(func(s *problem.Solution) { slices.Reverse(s.Chosen()) }),
		"from an earlier call": doing(func(s *problem.Solution) {
			if kept != nil {
				kept.Reset()
			}
			kept = s
		}),
		"global random numbers": doing(func(s *problem.Solution) {
			out, in := s.Chosen()[rand.IntN(len(s.Chosen()))], problem.Set(rand.IntN(s.Problem().NumSets()))
			for ; s.Has(in) || s.SwapDelta(out, in) < 0; in = problem.Set(rand.IntN(s.Problem().NumSets())) {
				out = s.Chosen()[rand.IntN(len(s.Chosen()))]
			}
			s.Swap(out, in)
		}),
	} {
		expect(t, TestLocalSearch(l), want)
	}
	expect(t, TestLocalSearch(nil), "nil")
}

func TestBrokenConstructors(t *testing.T) {
	expect(t, TestConstructor(construct.Func(doing(func(*problem.Solution) {}))), "stopped although")
	expect(t, TestConstructor(construct.Func(func(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
		s.Reset()
		return construct.Greedy{}.Construct(ctx, s, random)
	})), "which it was given")
}

// blindGreedy knows the limit, and no rule.
func blindGreedy(s *problem.Solution) {
	p := s.Problem()
	for set := range p.Sets() {
		if !p.IsExcluded(set) && s.Gain(set) > 0 && p.Cost(set) <= s.Slack() {
			s.Add(set)
		}
	}
}

func TestRulesAreTried(t *testing.T) {
	expect(t, TestConstructor(construct.Func(doing(blindGreedy))), "under rules): left an infeasible")
	expect(t, TestLocalSearch(localsearch.Func(doing(blindGreedy))), "under rules): left an infeasible")
}

func TestAQuotaLeftShort(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("first", "a", "b")
	b.AddSet("second", "a")
	p, err := b.Build(problem.AtMost(2))
	if err == nil {
		p, err = p.WithRules(problem.Rules{Groups: []string{"n", "s"}, Quotas: []problem.Quota{{Min: 1}}})
	}
	if err != nil {
		t.Fatal(err)
	}
	gainsOnly := construct.Func(doing(func(s *problem.Solution) {
		for set := range s.Problem().Sets() {
			if s.Fits(set) && s.Gain(set) > 0 {
				s.Add(set)
			}
		}
	}))
	expect(t, TestConstructor(gainsOnly), "a quota needs")
	for _, search := range []localsearch.LocalSearch{nil, localsearch.Swap{}} {
		_, err = grasp.Run(t.Context(), p, grasp.Config{Constructor: gainsOnly, LocalSearch: search, Iterations: 3})
		expect(t, err, "constructor strategytest.")
		expect(t, err, `"s"`)
	}
}

func TestAQuickSearchThatIgnoresItsContext(t *testing.T) {
	expect(t, TestLocalSearch(localsearch.Func(func(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
		if ctx.Err() != nil || len(s.Chosen()) == 0 { // One look at the start is not enough.
			return ctx.Err()
		}
		for range 3000 {
			random.Uint64()
		}
		return nil
	})), "ignores its context")
}

func TestDeafToItsContext(t *testing.T) {
	defer func(before time.Duration) { returnTimeout = before }(returnTimeout)
	returnTimeout = 10 * time.Millisecond
	expect(t, TestLocalSearch(localsearch.Func(doing(func(*problem.Solution) { <-t.Context().Done() }))), "did not return")
}
