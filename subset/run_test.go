package subset_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/subset"
)

func medium() subset.Problem { return problemOf(weights(70, false, rng.Stream(1, 0)), 15) }

func run(t *testing.T, p subset.Problem, config subset.Config) subset.Result {
	t.Helper()
	result, err := subset.Run(t.Context(), p, config)
	must(t, err)
	return result
}

func TestRunFindsTheOptimum(t *testing.T) {
	forProblems(t, 160, func(p subset.Problem, _ *rand.Rand) {
		got := run(t, p, subset.Config{Iterations: 60})
		if want := optimum(p); got.Value != want || valueOf(p, got.Items) != want || len(got.Items) > p.K || len(got.Items) < p.K && !p.AtMost {
			t.Errorf("got %g from %v, want %g", got.Value, got.Items, want)
		}
		for i, item := range got.Items {
			if p.AtMost && valueOf(p, slices.Delete(slices.Clone(got.Items), i, i+1)) == got.Value {
				t.Errorf("item %d of %v adds nothing", item, got.Items)
			}
		}
	})
}

func TestOneAnswerForEachSeed(t *testing.T) {
	w := weights(70, false, rng.Stream(2, 0))
	for _, row := range w {
		for j := range row {
			row[j] /= 7 // so that a state's running value drifts
		}
	}
	p := problemOf(w, 15)
	noTimes := cmp.Options{cmpopts.IgnoreFields(subset.Result{}, "Seconds", "BestSeconds"), cmpopts.IgnoreFields(subset.Progress{}, "Seconds")}
	want := run(t, p, subset.Config{Iterations: 50, Seed: 1, Workers: 1})
	if diff := cmp.Diff(want, run(t, p, subset.Config{Iterations: 50, Seed: 1, Workers: 7}), noTimes); diff != "" {
		t.Errorf("7 workers differ from 1:\n%s", diff)
	}
	for name, config := range map[string]subset.Config{
		"Seed": {Seed: 2}, "NoRelink": {Seed: 1, NoRelink: true}, "NoReactive": {Seed: 1, NoReactive: true},
	} {
		if config.Iterations = 50; cmp.Equal(want, run(t, p, config), noTimes) {
			t.Errorf("%s changes nothing", name)
		}
	}
}

func TestRelinkingAloneImproves(t *testing.T) {
	config := subset.Config{Constructor: subset.Randomized{Alpha: new(1.0)}, LocalSearch: subset.None{}, Iterations: 60}
	plain := run(t, medium(), config)
	config.Relink = true
	relinked := run(t, medium(), config)
	if plain.MeanImproved != plain.MeanConstructed || relinked.Value <= plain.Value {
		t.Errorf("without relinking %+v, and with it %+v", plain, relinked)
	}
}

func TestStopRules(t *testing.T) {
	p := medium()
	first := run(t, p, subset.Config{Iterations: 1})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	givesUp := subset.ConstructorFunc(func(ctx context.Context, _ *subset.Solution, _ float64, _ *rand.Rand) error { return ctx.Err() })
	for _, c := range []struct {
		ctx    context.Context
		config subset.Config
		want   subset.Stop
	}{
		{t.Context(), subset.Config{Iterations: 3}, subset.StopIterations},
		{t.Context(), subset.Config{Stall: 3}, subset.StopStall},
		{t.Context(), subset.Config{Target: first.Value}, subset.StopTarget},
		{t.Context(), subset.Config{TimeLimit: time.Millisecond, Constructor: subset.BigStep{P: 15}}, subset.StopTime},
		{ended, subset.Config{Constructor: subset.Randomized{}}, subset.StopInterrupted},
		{ended, subset.Config{Constructor: givesUp}, subset.StopInterrupted},
	} {
		reports := 0
		c.config.Progress = func(subset.Progress) { reports++ }
		got, err := subset.Run(c.ctx, p, c.config)
		must(t, err)
		if got.Stop != c.want || len(got.Items) != p.K || reports != got.Iterations || got.History[len(got.History)-1].Value != got.Value {
			t.Errorf("got %+v after %d reports, want a full answer and the stop %q", got, reports, c.want)
		}
	}
}

func TestNoStrategyHarmsTheStart(t *testing.T) {
	p := medium()
	best := run(t, p, subset.Config{Iterations: 10})
	spoil := subset.LocalSearchFunc(func(_ context.Context, s *subset.Solution, rng *rand.Rand) error {
		s.Assign(rng.Perm(p.Items)[:p.K])
		return nil
	})
	if got := run(t, p, subset.Config{Start: best.Items, LocalSearch: spoil, Iterations: 1}); !slices.Equal(got.Items, best.Items) {
		t.Errorf("got %v from the start %v", got.Items, best.Items)
	}
	got := run(t, p, subset.Config{Start: []int{69, 3}, LocalSearch: subset.None{}, Iterations: 1})
	if !slices.Contains(got.Items, 69) || !slices.Contains(got.Items, 3) {
		t.Errorf("%v does not complete the start", got.Items)
	}
}

type notANumber struct{ subset.State }

func (notANumber) Gain(int) float64 { return math.NaN() }

func TestErrors(t *testing.T) {
	search := func(f func(s *subset.Solution)) subset.LocalSearch {
		return subset.LocalSearchFunc(func(_ context.Context, s *subset.Solution, _ *rand.Rand) error { f(s); return nil })
	}
	type P = subset.Problem
	type C = subset.Config
	for want, spoil := range map[string]func(*P, *C){
		"needs New":             func(p *P, _ *C) { p.New = nil },
		"cannot choose 71 of":   func(p *P, _ *C) { p.K = 71 },
		"must be zero or more":  func(p *P, _ *C) { p.Items = -1 },
		"Gain gave NaN":         func(p *P, _ *C) { p.New = func() subset.State { return notANumber{medium().New()} } },
		"panic at ":             func(p *P, _ *C) { p.Items++ },
		"item 70, but":          func(_ *P, c *C) { c.Start = []int{70} },
		"item 1 twice":          func(_ *P, c *C) { c.Start = []int{1, 1} },
		"the start has 16":      func(_ *P, c *C) { c.Start = make([]int, 16) },
		"on and off":            func(_ *P, c *C) { c.Relink, c.NoRelink = true, true },
		"target is not":         func(_ *P, c *C) { c.Target = math.NaN() },
		"bigstep: p is -1":      func(_ *P, c *C) { c.Constructor = subset.BigStep{P: -1} },
		"alpha is 2":            func(_ *P, c *C) { c.Constructor = subset.Randomized{Alpha: new(2.0)} },
		"sideways is -1":        func(_ *P, c *C) { c.LocalSearch = subset.Swap{Sideways: -1} },
		"chose 0, but":          func(_ *P, c *C) { c.LocalSearch = search(func(s *subset.Solution) { s.Assign(nil) }) },
		"there is no room for ": func(_ *P, c *C) { c.LocalSearch = search(func(s *subset.Solution) { s.Add(s.Unchosen()[0]) }) },
	} {
		p, config := medium(), C{Iterations: 2}
		spoil(&p, &config)
		if _, err := subset.Run(t.Context(), p, config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFailureKeepsTheAnswerSoFar(t *testing.T) {
	var calls atomic.Int32
	failure := errors.New("out of ideas")
	third := subset.LocalSearchFunc(func(context.Context, *subset.Solution, *rand.Rand) error {
		if calls.Add(1) == 3 {
			return failure
		}
		return nil
	})
	got, err := subset.Run(t.Context(), medium(), subset.Config{LocalSearch: third, Workers: 1})
	if !errors.Is(err, failure) || got.Iterations != 2 || len(got.Items) != medium().K {
		t.Errorf("got %+v and %v", got, err)
	}
}
