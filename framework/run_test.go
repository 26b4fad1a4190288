package framework_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/grasp/grasp/framework"
)

func solved(t *testing.T, p framework.Problem, config framework.Config) framework.Result {
	t.Helper()
	result, err := framework.Run(t.Context(), p, config)
	noError(t, err)
	return result
}

func TestTheDefaultFindsTheOptimumOnAnyNumberOfWorkers(t *testing.T) {
	noTimes := cmp.Options{cmpopts.IgnoreFields(framework.Result{}, "Seconds", "BestSeconds"), cmpopts.IgnoreFields(framework.Progress{}, "Seconds")}
	forModels(t, 30, func(m *model, _ *rand.Rand) {
		got := solved(t, m.Problem, framework.Config{Iterations: 12, Workers: 1})
		if want := m.optimum(nil); got.Value != want || m.value(got.Items) != want {
			t.Errorf("got %g from %v, want %g", got.Value, got.Items, want)
		}
		if diff := cmp.Diff(got, solved(t, m.Problem, framework.Config{Iterations: 12, Workers: 5}), noTimes); diff != "" {
			t.Errorf("5 workers differ from 1:\n%s", diff)
		}
		if stop := solved(t, m.Problem, framework.Config{Target: &got.Value}); stop.Stop != framework.StopTarget || stop.Value != got.Value {
			t.Errorf("with a target of %g, got %+v", got.Value, stop)
		}
	})
}

func TestRelinkingAloneImprovesEveryKind(t *testing.T) {
	var better [3]int
	kind := 0
	forModels(t, 60, func(m *model, _ *rand.Rand) {
		config := framework.Config{Constructor: framework.Randomized{Alpha: new(1.0)}, LocalSearch: framework.None{}, Iterations: 20, Relink: true}
		if got := solved(t, m.Problem, config); m.Better(got.MeanImproved, got.MeanConstructed) {
			better[kind/2%3]++
		}
		kind++
	})
	if slices.Min(better[:]) < 10 {
		t.Errorf("of 20 problems of each kind, relinking improved %v", better)
	}
}

func TestAutoFavoursTheSearchThatDoesBest(t *testing.T) {
	m := newModel(4)
	m.Items, m.moves = 9, nil
	m.value = func(items []int) (value float64) { // Only the last item gains, so no constructor is guided.
		for at := 0; at < len(items) && len(items) == m.Items; at++ {
			value += float64(at * items[at])
		}
		return value
	}
	sorting := framework.LocalSearchFunc(func(_ context.Context, s *framework.Solution, _ *rand.Rand) error {
		s.Assign(slices.Sorted(slices.Values(s.Items())))
		return nil
	})
	got := solved(t, m.Problem, framework.Config{
		Constructor: framework.Randomized{Alpha: new(1.0)}, LocalSearch: framework.Auto{With: []framework.LocalSearch{sorting}}, NoRelink: true, Iterations: 100,
	})
	if own := got.Jobs[len(got.Jobs)-1]; own.Runs < 50 || !strings.Contains(own.Name, "TestAutoFavours") || !slices.IsSorted(got.Items) {
		t.Errorf("got %+v", got)
	}
}

func TestDeadEnds(t *testing.T) {
	m := newModel(2)
	m.complete = func(items []int) bool {
		return len(items) == 3 && slices.Contains(items, 4) && slices.Contains(items, 8)
	}
	got := solved(t, m.Problem, framework.Config{Constructor: framework.Randomized{Alpha: new(1.0)}, Iterations: 100})
	if want := m.optimum(nil); got.Value != want || got.History[0].Iteration == 1 {
		t.Errorf("got %+v, want %g after a dead end", got, want)
	}
	m.complete = func([]int) bool { return false }
	if _, err := framework.Run(t.Context(), m.Problem, framework.Config{Iterations: 5}); !errors.Is(err, framework.ErrNoAnswer) {
		t.Errorf("got %v", err)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	type P = framework.Problem
	type C = framework.Config
	setting := func(items ...int) framework.LocalSearch {
		return framework.LocalSearchFunc(func(_ context.Context, s *framework.Solution, _ *rand.Rand) error {
			s.State().(*recounted).items = items
			return nil
		})
	}
	idle := framework.ConstructorFunc(func(context.Context, *framework.Solution, float64, *rand.Rand) error { return nil })
	for want, spoil := range map[string]func(*P, *C){
		"9 items, but 1 costs":           func(p *P, _ *C) { p.Costs = []float64{1} },
		"cannot be Submodular":           func(p *P, _ *C) { p.Ordered, p.Submodular = true, true },
		"the start has item 1, which is": func(_ *P, c *C) { c.Start = []int{0, 1} },
		"item 1, which is forbidden":     func(_ *P, c *C) { c.LocalSearch = setting(0, 1, 8) },
		"item 3 twice":                   func(_ *P, c *C) { c.LocalSearch = setting(3, 3, 8) },
		"the solution is not complete":   func(_ *P, c *C) { c.LocalSearch = setting(0) },
		"constructor framework_test.":    func(_ *P, c *C) { c.Constructor = idle },
		`no neighborhood "b", only ["a"]`: func(_ *P, c *C) {
			c.LocalSearch = framework.Within{Neighborhoods: []string{"b"}}
		},
		"vnd: tabu: moves is -1": func(_ *P, c *C) {
			c.LocalSearch = framework.VND{Searches: []framework.LocalSearch{framework.Tabu{Moves: -1}}}
		},
		"it must fall": func(_ *P, c *C) { c.LocalSearch = framework.Anneal{Start: 1, End: 2} },
		"sweeps is -1": func(_ *P, c *C) { c.LocalSearch = framework.Auto{Sweeps: -1} },
	} {
		p, config := newModel(2).Problem, C{Iterations: 2}
		spoil(&p, &config)
		if _, err := framework.Run(t.Context(), p, config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
