package grasp_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// checkRuled holds a result against the optimum, which is -1 if nothing is feasible.
func checkRuled(t *testing.T, p *problem.Problem, r grasp.Result, err error, optimum int64) {
	t.Helper()
	switch best := p.WeightScale().Float(optimum); {
	case errors.Is(err, grasp.ErrNoAnswer), errors.Is(err, problem.ErrInfeasible) && optimum < 0:
	case err != nil:
		t.Fatalf("%v; the optimum is %g", err, best)
	case !testkit.Feasible(p, r.Sets()...) || math.Abs(testkit.StatedValue(p, r.Sets()...)-r.Value) > 1e-9:
		t.Fatalf("%v is not a feasible answer worth %g", r.Sets(), r.Value)
	case r.Bound < best || r.Optimal && r.Value != best:
		t.Fatalf("value %g, bound %g, optimal %t; the optimum is %g", r.Value, r.Bound, r.Optimal, best)
	}
}

func TestAutoDecidesEveryMixOfRules(t *testing.T) {
	infeasible := 0
	testkit.RuledProblems(t, 500, 13, func(p *problem.Problem, random *rand.Rand) {
		optimum := testkit.Optimum(p)
		r, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 200, Seed: random.Uint64(), Workers: 1})
		checkRuled(t, p, r, err, optimum)
		if errors.Is(err, problem.ErrInfeasible) {
			infeasible++
		} else if !r.Optimal {
			t.Fatalf("undecided: value %g, bound %g, error %v", r.Value, r.Bound, err)
		}
	})
	if infeasible == 0 {
		t.Error("no problem needed a search to show that it is infeasible")
	}
}

func TestEveryStrategyKeepsTheRules(t *testing.T) {
	constructors := []construct.Constructor{construct.Greedy{}, construct.Randomized{}, construct.BigStep{P: 3}, construct.BestOfBigSteps{}}
	searches := []localsearch.LocalSearch{
		localsearch.None{}, localsearch.Swap{}, localsearch.Swap{Best: true}, localsearch.Tabu{Moves: 100},
		localsearch.Anneal{Moves: 500}, localsearch.Weighting{Moves: 100}, localsearch.Exchange{Moves: 20},
	}
	testkit.RuledProblems(t, 300, 13, func(p *problem.Problem, random *rand.Rand) {
		optimum, easy := testkit.Optimum(p), !p.Rules().Disjoint && p.Rules().Apart == 0
		for _, search := range searches {
			config := grasp.Config{Constructor: constructors[random.IntN(4)], LocalSearch: search, Iterations: 6, Relink: true, IgnoreProof: true, Workers: 1}
			r, err := grasp.Run(t.Context(), p, config)
			if checkRuled(t, p, r, err, optimum); easy && optimum >= 0 && err != nil {
				t.Fatalf("%v with %v: %v", config.Constructor, search, err)
			}
		}
	})
}

func TestLargerRuledProblemsHaveOneFeasibleAnswerForEachSeed(t *testing.T) {
	testkit.RuledProblems(t, 25, 90, func(p *problem.Problem, random *rand.Rand) {
		config := grasp.Config{Iterations: 16, Seed: random.Uint64(), NoBound: random.IntN(2) == 0, Workers: 1}
		one, err := grasp.Run(t.Context(), p, config)
		config.Workers = 4
		four, other := grasp.Run(t.Context(), p, config)
		if !slices.Equal(one.Sets(), four.Sets()) || (err == nil) != (other == nil) {
			t.Fatalf("one worker gives %v, %v, and four %v, %v", one.Sets(), err, four.Sets(), other)
		}
		if err == nil && (!testkit.Feasible(p, one.Sets()...) || math.Abs(testkit.StatedValue(p, one.Sets()...)-one.Value) > 1e-6) {
			t.Fatalf("%v is not a feasible answer worth %g", one.Sets(), one.Value)
		}
		if err != nil && !errors.Is(err, grasp.ErrNoAnswer) && !errors.Is(err, problem.ErrInfeasible) {
			t.Fatal(err)
		}
	})
}

func TestOneStepOfAllSetsIsOptimalUnderRules(t *testing.T) {
	testkit.RuledProblems(t, 300, 10, func(p *problem.Problem, _ *rand.Rand) {
		s := problem.NewSolution(p)
		if !p.UnitCosts() || s.Shortfall() > 0 {
			return
		}
		if err := (construct.BigStep{P: p.NumSets()}).Construct(t.Context(), s, nil); err != nil || s.Value() != testkit.Optimum(p) {
			t.Fatalf("got %d and %v; the optimum is %d", s.Value(), err, testkit.Optimum(p))
		}
	})
}

func TestCoverUnderRules(t *testing.T) {
	testkit.RuledProblems(t, 300, 11, func(p *problem.Problem, random *rand.Rand) {
		p = testkit.Unlimited(t, p)
		_, byCost := p.Limit().Budget()
		goal := grasp.Goal{Share: float64(random.IntN(5)) / 8, ByCost: byCost}
		need := int64(math.Ceil(goal.Share * float64(p.Total())))
		if random.IntN(2) == 0 && !slices.ContainsFunc(slices.Collect(p.Elements()), func(e problem.Element) bool { return p.Weight(e) == 0 }) {
			goal.All, need = true, p.Coverable()
		}
		if counted, err := p.WithLimit(p.Limit().And(problem.AtMost(1 + random.IntN(5)))); byCost && err == nil && random.IntN(2) == 0 {
			k, _ := counted.Limit().K()
			p, goal.MaxSets = counted, &k
		}
		least := testkit.LeastCost(p, need)
		r, err := grasp.Cover(t.Context(), p, goal, grasp.Config{Iterations: 200, Workers: 1})
		if _, unreachable := errors.AsType[*grasp.UnreachableError](err); least < 0 && (unreachable || errors.Is(err, problem.ErrInfeasible)) {
			return
		}
		if err != nil || !r.Optimal || r.Cost != p.CostScale().Float(least) || !testkit.Feasible(p, r.Sets()...) || testkit.Value(p, r.Sets()...) < need {
			t.Fatalf("got %v at %g, lower bound %g, error %v; the least cost is %d units", r.Sets(), r.Cost, r.LowerBound, err, least)
		}
		for _, pick := range r.Selected {
			if pick.Loss == 0 && !p.IsIncluded(pick.Set) && !p.InQuota(pick.Set) {
				t.Fatalf("%q is chosen, but adds nothing", pick.Name)
			}
		}
	})
}

func TestCurveAndAlternativesUnderRules(t *testing.T) {
	testkit.RuledProblems(t, 120, 10, func(p *problem.Problem, _ *rand.Rand) {
		config := grasp.Config{Iterations: 100, Workers: 1}
		var limits, feasible []problem.Limit
		for k := range 5 {
			limit := p.Limit().And(problem.AtMost(len(p.Included()) + k))
			limits = append(limits, limit)
			if q, err := p.WithLimit(limit); err == nil && testkit.Optimum(q) >= 0 {
				feasible = append(feasible, limit)
			}
		}
		points, err := grasp.Curve(t.Context(), p, limits, config)
		if len(points) != len(feasible) || errors.Is(err, problem.ErrInfeasible) != (len(feasible) == 0) {
			t.Fatalf("got %d points and %v; the feasible limits are %v", len(points), err, feasible)
		}
		for _, point := range points {
			p, _ = p.WithLimit(point.Limit)
			checkRuled(t, p, point.Result, nil, testkit.Optimum(p))
		}
		if len(points) == 0 {
			return
		}
		answers, err := grasp.Alternatives(t.Context(), p, points[len(points)-1].Result, grasp.Variety{Count: 3}, grasp.Config{Iterations: 2})
		for i, answer := range answers {
			checkRuled(t, p, answer, err, testkit.Optimum(p))
			for _, other := range answers[:i] {
				if !slices.ContainsFunc(answer.Sets(), func(set problem.Set) bool { return !slices.Contains(other.Sets(), set) }) {
					t.Fatalf("%v has no set that %v lacks", answer.Sets(), other.Sets())
				}
			}
		}
	})
}

func TestAPlugInThatBreaksARuleIsToldWhich(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("a", "1", "2")
	b.AddSet("b", "3")
	b.AddSet("c", "4", "5")
	p, err := b.Build(problem.AtMost(2))
	if err == nil {
		p, err = p.WithRules(problem.Rules{Groups: []string{"north", "south", "north"}, Quotas: []problem.Quota{{Group: "south", Min: 1}}})
	}
	if err != nil {
		t.Fatal(err)
	}
	careless := func(_ context.Context, s *problem.Solution, _ *rand.Rand) error {
		s.Assign([]problem.Set{0, 2})
		return nil
	}
	for _, config := range []grasp.Config{
		{LocalSearch: localsearch.Func(careless)}, {Constructor: construct.Func(careless)},
	} {
		if _, err := grasp.Run(t.Context(), p, config); err == nil || !strings.Contains(err.Error(), `the quota of "south" is 1..`) {
			t.Errorf("got %v", err)
		}
	}
}

func TestAFullStartThatIsShortOfAQuotaGivesWay(t *testing.T) {
	testkit.RuledProblems(t, 150, 9, func(p *problem.Problem, _ *rand.Rand) {
		rules := p.Rules()
		rules.Quotas = nil
		free, err := p.WithRules(rules)
		if err != nil {
			t.Fatal(err)
		}
		plan, err := grasp.Run(t.Context(), free, grasp.Config{Iterations: 1})
		overfull := func(c problem.Constraint) bool {
			_, most := p.Range(c)
			return problem.NewTally(p, plan.Sets()).Count(c) > most
		}
		if err == nil && !slices.ContainsFunc(slices.Collect(p.Constraints()), overfull) {
			r, err := grasp.Run(t.Context(), p, grasp.Config{Start: plan.Sets(), Iterations: 200, Workers: 1})
			checkRuled(t, p, r, err, testkit.Optimum(p))
		}
	})
}

// townReach returns sites and demand at whole coordinates, with distances along the streets.
func townReach(random *rand.Rand) grasp.Reach {
	const side, sites, demand = 12, 7, 12
	places := make([][2]int, sites+demand)
	for i := range places {
		places[i] = [2]int{random.IntN(side), random.IntN(side)}
	}
	distance := func(s problem.Set, e problem.Element) float64 {
		a, b := places[s], places[sites+int(e)]
		return math.Abs(float64(a[0]-b[0])) + math.Abs(float64(a[1]-b[1]))
	}
	limit, seed := problem.AtMost(1+random.IntN(4)), random.Uint64()
	if random.IntN(3) == 0 {
		limit = problem.Budget(float64(2 + random.IntN(8)))
	}
	return grasp.Reach{Distance: distance, Farthest: 2 * side, Within: func(radius float64) (*problem.Problem, error) {
		b := problem.NewBuilder()
		for e := range demand {
			b.SetWeight(b.AddElement(strconv.Itoa(e)), float64(e%4))
		}
		for s := range sites {
			set := b.AddSet(strconv.Itoa(s))
			b.SetCost(set, float64(1+s%3))
			for e := range problem.Element(demand) {
				if distance(set, e) <= radius {
					b.AddMembers(set, e)
				}
			}
		}
		p, err := b.Build(limit)
		if err != nil || seed%3 == 0 {
			return p, err
		}
		rules := testkit.DrawRules(p, rng.Stream(seed, 0))
		rules.Bands = nil
		return p.WithRules(rules)
	}}
}

func TestLeastRadiusAgainstEveryRadius(t *testing.T) {
	for seed := range uint64(150) {
		random := rng.Stream(seed, 0)
		reach, goal, least := townReach(random), grasp.Goal{Share: [...]float64{1, 1, 0.5, 0.25, 0}[random.IntN(5)]}, -1.0
		for radius := reach.Farthest; radius >= 0; radius-- {
			if p, err := reach.Within(radius); err == nil && float64(testkit.Optimum(p)) >= goal.Share*float64(p.Total()) {
				least = radius
			}
		}
		r, err := grasp.LeastRadius(t.Context(), reach, goal, grasp.Config{Iterations: 100, Workers: 1})
		if _, unreachable := errors.AsType[*grasp.UnreachableError](err); least < 0 && (unreachable || errors.Is(err, problem.ErrInfeasible)) {
			continue
		}
		if err != nil || r.Radius != least || !r.Optimal || !testkit.Feasible(r.Problem, r.Sets()...) || testkit.StatedValue(r.Problem, r.Sets()...) < r.Needed {
			t.Errorf("seed %d: got %v at %g, lower bound %g, error %v; the least radius is %g", seed, r.Sets(), r.Radius, r.LowerBound, err, least)
		}
	}
}
