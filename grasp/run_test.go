package grasp_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

func mustRun(t *testing.T, p *problem.Problem, config grasp.Config) grasp.Result {
	t.Helper()
	r, err := grasp.Run(t.Context(), p, config)
	if err != nil {
		t.Fatal(err)
	}
	recountResult(t, p, r)
	return r
}

// recountResult checks all that a result says of its sets.
func recountResult(t *testing.T, p *problem.Problem, r grasp.Result) {
	t.Helper()
	sets, weight := r.Sets(), p.WeightScale().Float
	value := testkit.Value(p, sets...)
	if !testkit.Feasible(p, sets...) || r.Value != weight(value) || r.Cost != p.CostScale().Float(testkit.Cost(p, sets...)) ||
		r.Bound < r.Value || r.Optimal != (r.Bound == r.Value) {
		t.Errorf("the sets cover %g, but the result is %+v", weight(value), r)
	}
	for i, pick := range r.Selected {
		gain := testkit.Value(p, sets[:i+1]...) - testkit.Value(p, sets[:i]...)
		loss := value - testkit.Value(p, slices.Concat(sets[:i], sets[i+1:])...)
		if pick.Gain != weight(gain) || pick.Loss != weight(loss) || loss == 0 && !p.IsIncluded(pick.Set) || i > 0 && i != len(p.Included()) && pick.Gain > r.Selected[i-1].Gain ||
			p.IsIncluded(pick.Set) != (i < len(p.Included())) {
			t.Errorf("pick %d of %+v gains %d and loses %d units", i, r.Selected, gain, loss)
		}
	}
}

// unproven is a problem that a few iterations neither solve nor prove.
func unproven(t *testing.T) *problem.Problem {
	t.Helper()
	return testkit.Random(t, problem.Random{Elements: 300, Sets: 200, MeanSize: 10}, 20, 1)
}

func TestTheDefaultProvesTheCheapestOptimumOfSmallProblems(t *testing.T) {
	testkit.Problems(t, 500, 13, func(p *problem.Problem, random *rand.Rand) {
		r := mustRun(t, p, grasp.Config{Seed: random.Uint64(), Stall: grasp.DefaultStall})
		optimum := testkit.Optimum(p)
		if r.Value != p.WeightScale().Float(optimum) || r.Stop != grasp.StopOptimal {
			t.Errorf("got %g and stopped on %s; the optimum is %d units", r.Value, r.Stop, optimum)
		}
		cost := testkit.Cost(p, r.Sets()...)
		limit := problem.Budget(p.CostScale().Float(cost - 1))
		if _, bySets := p.Limit().K(); bySets {
			limit = problem.AtMost(int(cost - 1))
		}
		if tighter, err := p.WithLimit(limit); err == nil && testkit.Optimum(tighter) == optimum {
			t.Errorf("%s would do, but the answer costs %g", limit, r.Cost)
		}
	})
}

func TestEverySettingGivesAValidAnswerAndBound(t *testing.T) {
	short := localsearch.Chain(localsearch.Tabu{Moves: 20}, localsearch.Anneal{Moves: 100}, localsearch.Weighting{Moves: 20})
	testkit.Problems(t, 400, 12, func(p *problem.Problem, random *rand.Rand) {
		r := mustRun(t, p, grasp.Config{
			Constructor: []construct.Constructor{nil, construct.Greedy{}, construct.Randomized{}, construct.BestOfBigSteps{}}[random.IntN(4)],
			LocalSearch: []localsearch.LocalSearch{nil, localsearch.None{}, localsearch.Swap{}, short}[random.IntN(4)],
			Iterations:  1 + random.IntN(12), IgnoreProof: true, NoBound: random.IntN(3) == 0, Relink: random.IntN(2) == 0,
		})
		if optimum := p.WeightScale().Float(testkit.Optimum(p)); r.Bound < optimum {
			t.Errorf("the bound %g is below the optimum %g", r.Bound, optimum)
		}
	})
}

// The fingerprints are the same with every kernel and on every CPU; CI runs this
// test with each. They change only when a search does.
func TestWorkersAndKernelsDoNotChangeTheAnswer(t *testing.T) {
	p := unproven(t)
	for name, c := range map[string]struct {
		config grasp.Config
		want   string
	}{
		"auto":   {grasp.Config{Iterations: 30}, "223 239 3 6650 17581"},
		"plain":  {grasp.Config{Iterations: 70, Constructor: construct.BigStep{P: 3}, LocalSearch: localsearch.Swap{}}, "223 240 2 15468 14189"},
		"relink": {grasp.Config{Stall: 20, LocalSearch: localsearch.Anneal{Moves: 2000}, Relink: true}, "223 240 1 4681 19322"},
	} {
		for _, c.config.Workers = range []int{1, 2, 8} {
			r := mustRun(t, p, c.config)
			var sum problem.Set
			for i, set := range r.Sets() {
				sum += problem.Set(i+1) * set
			}
			if got := fmt.Sprint(r.Value, r.Bound, r.BestIteration, int(r.MeanImproved*float64(r.Iterations)+0.5), sum); got != c.want {
				t.Errorf("%s with %d workers: got %q, want %q", name, c.config.Workers, got, c.want)
			}
		}
	}
}

func TestTheFirstIterationIsThePublishedAlgorithm(t *testing.T) {
	p := unproven(t)
	s := problem.NewSolution(p)
	if err := (construct.BigStep{P: 2}).Construct(t.Context(), s, nil); err != nil {
		t.Fatal(err)
	}
	config := grasp.Config{Constructor: construct.BigStep{P: 2}, LocalSearch: localsearch.None{}, Iterations: 20, NoBound: true}
	first := mustRun(t, p, config)
	config.Seed++
	if other := mustRun(t, p, config); first.History[0].Value != float64(s.Value()) || first.MeanConstructed == other.MeanConstructed {
		t.Errorf("began with %g, want %d; two seeds had means %g and %g", first.History[0].Value, s.Value(), first.MeanConstructed, other.MeanConstructed)
	}
}

func TestStopRules(t *testing.T) {
	p, swap := unproven(t), localsearch.Swap{}
	for _, c := range []struct {
		config grasp.Config
		want   grasp.Stop
		holds  func(grasp.Result) bool
	}{
		{grasp.Config{Iterations: 7, Stall: 100}, grasp.StopIterations, func(r grasp.Result) bool { return r.Iterations == 7 }},
		{grasp.Config{Iterations: 1e6, Stall: 9, LocalSearch: swap}, grasp.StopStall, func(r grasp.Result) bool { return r.Iterations == r.BestIteration+9 }},
		{grasp.Config{Target: 100.5}, grasp.StopTarget, func(r grasp.Result) bool { return r.Iterations == 1 }},
		{grasp.Config{TimeLimit: time.Nanosecond}, grasp.StopTime, func(r grasp.Result) bool { return len(r.Selected) == 20 }},
		{
			grasp.Config{TimeLimit: 20 * time.Millisecond, Constructor: construct.BigStep{P: 20}}, // a step that would never end
			grasp.StopTime, func(r grasp.Result) bool { return len(r.Selected) == 20 },
		},
		{grasp.Config{Constructor: construct.Greedy{}, LocalSearch: localsearch.None{}}, grasp.StopStall, func(r grasp.Result) bool { return r.Iterations == 2 }},
	} {
		if r := mustRun(t, p, c.config); r.Stop != c.want || !c.holds(r) {
			t.Errorf("%+v: stopped on %s after %d iterations, with %d sets", c.config, r.Stop, r.Iterations, len(r.Selected))
		}
	}
}

func TestCancellingKeepsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := unproven(t)
	var seen []grasp.Progress
	r, err := grasp.Run(ctx, p, grasp.Config{Iterations: 1e6, Progress: func(now grasp.Progress) {
		if seen = append(seen, now); now.Iteration == 5 {
			cancel()
		}
	}})
	recountResult(t, p, r)
	if err != nil || r.Stop != grasp.StopInterrupted || len(seen) != r.Iterations || r.Value != seen[len(seen)-1].Value {
		t.Errorf("got %+v and %v, after %v", r, err, seen)
	}
}

func TestAStartIsNeverMadeWorse(t *testing.T) {
	p := unproven(t)
	good := mustRun(t, p, grasp.Config{Iterations: 10})
	r := mustRun(t, p, grasp.Config{Start: good.Sets(), Iterations: 1, LocalSearch: localsearch.None{}})
	if r.Value != good.Value {
		t.Errorf("went from %g to %g", good.Value, r.Value)
	}
	for _, start := range [][]problem.Set{{-1}, {200}, slices.Collect(p.Sets())} {
		if _, err := grasp.Run(t.Context(), p, grasp.Config{Start: start}); err == nil {
			t.Errorf("%v was accepted", start)
		}
	}
}

// A saboteur is a local search that misbehaves on its third call.
type saboteur struct {
	calls *atomic.Int32
	harm  func(*problem.Solution) error
}

func (b saboteur) Improve(_ context.Context, s *problem.Solution, _ *rand.Rand) error {
	if b.calls.Add(1) == 3 {
		return b.harm(s)
	}
	return nil
}

func TestAPlugInCannotHarmTheResult(t *testing.T) {
	p := unproven(t)
	config := grasp.Config{LocalSearch: localsearch.None{}, Iterations: 3, Workers: 1}
	want := mustRun(t, p, config)
	for message, harm := range map[string]func(*problem.Solution) error{
		"":                      func(s *problem.Solution) error { s.Assign(nil); return nil },
		"infeasible":            func(s *problem.Solution) error { s.Assign(slices.Collect(p.Sets())); return nil },
		"no luck":               func(*problem.Solution) error { return errors.New("no luck") },
		"panic at run_test.go:": func(s *problem.Solution) error { s.Add(-1); return nil },
	} {
		config.LocalSearch = saboteur{new(atomic.Int32), harm}
		r, err := grasp.Run(t.Context(), p, config)
		named := err != nil && strings.Contains(err.Error(), "saboteur") && strings.Contains(err.Error(), message)
		if named != (message != "") || !slices.Equal(r.Sets(), want.Sets()) {
			t.Errorf("%q: got %g and %v, want %g", message, r.Value, err, want.Value)
		}
	}
}

func TestAutoGivesAPlugInTheProblemAsItWasGiven(t *testing.T) {
	p := unproven(t)
	var calls atomic.Int32
	mine := construct.Func(func(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
		if calls.Add(1); s.Problem() != p {
			return errors.New("another problem")
		}
		return construct.Randomized{}.Construct(ctx, s, random)
	})
	if mustRun(t, p, grasp.Config{Constructor: mine, Iterations: 12}); calls.Load() < 4 {
		t.Errorf("it was called %d times", calls.Load())
	}
}
