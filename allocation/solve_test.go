package allocation_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"reflect"
	"strconv"
	"testing"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit/sitingtest"
	"github.com/grasp/grasp/problem"
)

var cases = flag.Uint64("cases", 600, "how many questions to hold against brute force")

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(math.Abs(a), math.Abs(b))+1e-9 }

// forCases calls check with each drawn case whose rules do not clash at a glance.
func forCases(t *testing.T, count uint64, sites int, check func(t *testing.T, c sitingtest.Case, p *allocation.Problem, seed uint64)) {
	t.Helper()
	for seed := range count {
		c := sitingtest.Draw(rng.Stream(seed, 1), sites)
		p, err := allocation.New(c.Question)
		if errors.Is(err, problem.ErrInfeasible) {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) { check(t, c, p, seed) }) {
			return
		}
	}
}

// judge holds a result, its bound and any claim that there is none against brute force, and reports whether the matter was settled.
func judge(t *testing.T, c sitingtest.Case, p *allocation.Problem, r allocation.Result, err error) (settled bool) {
	t.Helper()
	best, feasible := c.Optimum(p)
	if err != nil {
		if settled = errors.Is(err, problem.ErrInfeasible); settled && feasible {
			t.Fatalf("the optimum is %g, but: %v", best, err)
		}
		return settled
	}
	value, ok := c.Value(p, r.Sets())
	served, distance := c.Serve(r.Sets())
	switch {
	case !ok:
		t.Fatalf("%v is no answer", r.Sets())
	case r.Served != served || !near(r.Distance, distance):
		t.Fatalf("the plan serves %g at %g, but its sites serve %g at %g", r.Served, r.Distance, served, distance)
	case c.Goal == allocation.MostServed && r.Bound < best, c.Goal != allocation.MostServed && r.Bound > best*(1+1e-9):
		t.Fatalf("the bound is %g, but the optimum %g", r.Bound, best)
	case r.Optimal && !near(value, best):
		t.Fatalf("%g is called optimal, but the optimum is %g", value, best)
	}
	loads := map[problem.Set]float64{}
	for _, s := range r.Shares {
		if loads[s.Set] += s.Amount; s.Distance != c.Distances[s.Set][s.Element] {
			t.Fatalf("the share %v has the wrong distance", s)
		}
	}
	for _, site := range r.Sites {
		if site.Load != loads[site.Set] || site.Load > site.Capacity {
			t.Fatalf("the site %v has shares of %g", site, loads[site.Set])
		}
	}
	return r.Optimal
}

func TestSolveProvesSmallCases(t *testing.T) {
	forCases(t, *cases, 8, func(t *testing.T, c sitingtest.Case, p *allocation.Problem, seed uint64) {
		r, err := allocation.Solve(t.Context(), p, framework.Config{Seed: seed, Iterations: 300, Workers: 1})
		if !judge(t, c, p, r, err) {
			t.Fatalf("nothing was proven: bound %g, served %g, distance %g, cost %g, error %v", r.Bound, r.Served, r.Distance, r.Cost, err)
		}
	})
}

func TestEveryStrategyGivesAnAnswerAndABound(t *testing.T) {
	constructors := []framework.Constructor{framework.Greedy{}, framework.Randomized{}, framework.BigStep{}, framework.BestOfBigSteps{}, nil}
	searches := []framework.LocalSearch{
		framework.None{}, framework.Descent{}, framework.Tabu{Moves: 5}, framework.Anneal{Sweeps: 2}, framework.Iterated{Rounds: 2},
		allocation.FastSwap{}, framework.Auto{With: []framework.LocalSearch{framework.Descent{}}},
	}
	forCases(t, *cases/2, 7, func(t *testing.T, c sitingtest.Case, p *allocation.Problem, seed uint64) {
		config := framework.Config{Seed: seed, Iterations: 3, Workers: 1, Constructor: constructors[seed%5], LocalSearch: searches[seed%7], Relink: seed%2 == 0}
		r, err := allocation.Solve(t.Context(), p, config)
		if _, short := errors.AsType[*allocation.ShortageError](err); err != nil && !short && c.Problem.Rules().IsZero() {
			t.Fatal(err)
		}
		judge(t, c, p, r, err)
	})
}

func TestAnEndedContextGivesAnAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	forCases(t, *cases/3, 7, func(t *testing.T, c sitingtest.Case, p *allocation.Problem, _ uint64) {
		r, err := allocation.Solve(ctx, p, framework.Config{})
		if judge(t, c, p, r, err); err != nil && p.Check() == nil && c.Problem.Rules().IsZero() && (c.Goal == allocation.MostServed || c.Goal == allocation.FewestSites) {
			t.Fatal(err)
		}
	})
}

func TestWorkersDoNotChangeTheAnswer(t *testing.T) {
	r, b, points := rng.Stream(1, 1), problem.NewBuilder(), allocation.Points{}
	for i := range 250 {
		b.AddSet(strconv.Itoa(i), strconv.Itoa(i))
		points.Sites = append(points.Sites, problem.Place{X: r.Float64(), Y: r.Float64()})
	}
	points.Places = points.Sites
	sets, _ := b.Build(problem.AtMost(30))
	for _, capacity := range []float64{0, 9} {
		q := allocation.Question{Problem: sets, Goal: allocation.ShortestTrips, Points: &points}
		for i := 0; i < 250 && capacity > 0; i++ {
			q.Capacities = append(q.Capacities, capacity)
		}
		p, _ := allocation.New(q)
		one, err := allocation.Solve(t.Context(), p, framework.Config{Iterations: 12, Workers: 1})
		many, _ := allocation.Solve(t.Context(), p, framework.Config{Iterations: 12, Workers: 5})
		if err != nil || !reflect.DeepEqual(one.Plan, many.Plan) || one.Bound != many.Bound {
			t.Errorf("one worker gives %g and a bound of %g, but five %g and %g; error %v", one.Distance, one.Bound, many.Distance, many.Bound, err)
		}
	}
}
